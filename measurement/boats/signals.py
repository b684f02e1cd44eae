"""What happens to a boat that concerns records of which the register knows nothing, such as results.

Each is sent inside the operation's transaction, with `actor` and `boat`. A receiver may refuse.
"""

from django.dispatch import Signal

# `boat` is as she was called until now.
renaming = Signal()
# With `was`, as she is stored. `boat` has her new owner, or another spelling of the old one.
selling = Signal()
# With `into`. Afterwards nothing may point to `boat`.
merging = Signal()
# With `eraser`.
erasing = Signal()
