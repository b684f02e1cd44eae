from django.dispatch import Signal

# With `publication`, inside the transaction that stores it.
published = Signal()
