"""The first set-up, and the club's settings and logo."""
