"""Issuing, renewing and withdrawing certificates, and their page and PDF."""
