"""Which rating each boat races on, the roster of a race, and a boat's own starts."""
