"""A backup is a zip file with a SQLite database in it, whichever database it came from."""
