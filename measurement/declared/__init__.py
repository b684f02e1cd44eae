"""Ratings from other issuers, which are taken on trust."""
