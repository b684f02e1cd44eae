"""Mailing an owner whose certificate is about to expire."""
