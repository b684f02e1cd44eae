"""The club itself: its people, what they may do, and what keeps its data safe."""
