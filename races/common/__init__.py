"""What the rooms share: who may see an event, and the words for races and codes."""
