"""Sailwave series (.blw). The format is undocumented; this is what real files show."""
