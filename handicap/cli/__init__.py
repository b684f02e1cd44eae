"""The `voorgift` command."""
