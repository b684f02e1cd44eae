"""One writer at a time, on either database, so that what a write has checked still holds when it stores."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import connection, transaction

_LOCK = int.from_bytes(b"voorgift", "big")
# The second limit frees the lock of a process that hangs, or whose machine is gone.
_TAKE_TURN = (
    f"SET LOCAL lock_timeout = '{settings.WRITER_WAITS_S}s';"
    "SET LOCAL idle_in_transaction_session_timeout = '5min';"
    f"SELECT pg_advisory_xact_lock({_LOCK})"
)


@contextmanager
def writing() -> Iterator[None]:
    """All or nothing. SQLite takes its one lock by itself, in an immediate transaction."""
    needs_lock = connection.vendor == "postgresql" and not connection.in_atomic_block
    with transaction.atomic():  # noqa: TID251
        if needs_lock:
            with connection.cursor() as cursor:
                cursor.execute(_TAKE_TURN)
        yield


@contextmanager
def rehearsal() -> Iterator[None]:
    """What is written inside is undone, so that a preview can come from the operation itself."""
    with writing():
        yield
        transaction.set_rollback(True)
