"""Who may open a page or call the API, and in which language and time zone."""
