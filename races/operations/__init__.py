"""Every write to events, races and results."""
