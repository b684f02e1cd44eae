"""Later decisions: a protest, a boat's penalties and redress, or counting an earlier attempt after all."""
