"""The API for boats, certificates and the rule."""
