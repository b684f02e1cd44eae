"""Race and series scoring. Rule numbers are those of the Racing Rules of Sailing 2025-2028."""
