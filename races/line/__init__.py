"""The finish line on a phone: what devices send, what becomes of it, and what they are told."""
