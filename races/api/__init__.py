"""The API for events, races and results."""
