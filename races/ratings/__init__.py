"""Which rating each boat races on, and the roster of a race."""
