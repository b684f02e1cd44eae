"""An event's notice board."""
