"""Entries, finishes and Sailwave series from a file."""
