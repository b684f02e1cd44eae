"""Entering boats, withdrawing them, and dividing them over fleets."""
