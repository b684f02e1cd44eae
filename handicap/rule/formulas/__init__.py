"""A rule that a class writes itself: inputs, and steps as formulas."""
