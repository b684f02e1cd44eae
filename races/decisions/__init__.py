"""The committee's later decisions: a boat's penalties and redress, or counting an earlier attempt."""
