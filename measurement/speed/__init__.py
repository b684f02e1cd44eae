"""The speed check, which holds each boat's TCF against the speed model."""
