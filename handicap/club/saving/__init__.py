"""How a write is stored: whole, once, and with its audit row."""
