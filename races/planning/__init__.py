"""A season in a few forms: a run of races, a copy of an event, and handicaps that carry over."""
