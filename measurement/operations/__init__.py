"""Every write to boats, certificates and the rule."""
