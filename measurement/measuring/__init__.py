"""Measuring a boat, with her TCF worked out while the measurer types."""
