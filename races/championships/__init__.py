"""Standings over several events, or over chosen races, with their own versions."""
