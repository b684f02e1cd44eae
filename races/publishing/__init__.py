"""The review before results become final, and publishing them."""
