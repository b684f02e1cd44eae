"""What a sailor asks of the committee after a race."""
