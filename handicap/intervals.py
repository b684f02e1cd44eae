"""Every range that the product gives is a 90% interval."""

NINETY_PER_CENT = 1.645  # standard deviations on each side
