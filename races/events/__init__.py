"""An event with its fleets and scoring, and the calendar."""
