"""What follows for results when a boat is renamed or merged, or a person's data is erased."""
