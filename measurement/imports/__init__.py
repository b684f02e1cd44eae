"""Boats, measurements and declared ratings from a spreadsheet."""
