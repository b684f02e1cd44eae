"""The races that a backdated rating touches, and scoring them again in one step."""
