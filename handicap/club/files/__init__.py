"""What imports and downloads have in common."""
