"""What the rooms share: a rating's working in words, and periods of validity."""
