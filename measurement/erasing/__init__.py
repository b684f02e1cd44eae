"""Erasing a person's data from all that is stored of a boat."""
