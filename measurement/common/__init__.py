"""What the rooms share: a factor under any rule, its working in words, and periods of validity."""
