"""What the committee sees before results become final."""
