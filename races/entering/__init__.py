"""A sailor's request to enter, her private link, and the committee's answer."""
