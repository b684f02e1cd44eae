"""API tokens: making, recognising and revoking them."""
