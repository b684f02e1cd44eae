"""Making one boat of two records, with their history."""
