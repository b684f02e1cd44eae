"""Events, in and out of files."""
