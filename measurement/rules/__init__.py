"""Versions of the rule: reading, drafting and adopting them, and the TCF calculator."""
