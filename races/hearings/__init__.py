"""Inquiries, protests and requests for redress: from a sailor's phone to the decision."""
