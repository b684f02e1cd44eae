"""The speed check as the register sees it and shows it."""
