"""What the API's resources have in common."""
