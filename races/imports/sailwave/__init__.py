"""A Sailwave series as an event: a new one, or the one that an earlier save made."""
