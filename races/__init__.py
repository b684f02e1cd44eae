"""Events, fleets, entries, finishes and published results."""
