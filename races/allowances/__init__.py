"""The time that a boat gives or gets from each rival, and the time by which she must finish."""
