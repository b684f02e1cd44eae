"""Ratings and coefficients estimated from results. docs/fairness.md gives the methods."""
