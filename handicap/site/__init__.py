"""Django wiring."""
