"""Mailing published results to those who asked for them."""
