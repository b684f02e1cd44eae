"""Boats, their measurements and certificates, and the versions of the rule."""
