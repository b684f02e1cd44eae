"""Who has asked for an event's results by mail."""
