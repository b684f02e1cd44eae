"""What follows here from changes elsewhere."""
