"""Optional mail: an outbox that retries, and the link that stops a list."""
