"""The prize list of an event or a championship, and trophies with their past winners."""
