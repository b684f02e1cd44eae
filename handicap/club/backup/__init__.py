"""Backing up to a zip file with a SQLite database in it, and restoring that to either database."""
