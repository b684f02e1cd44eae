"""The finish line: what devices send, what becomes of it, and what they are told."""
