"""What takes a whole fleet to work out is worked out once for all its boats, until anything is written."""

from datetime import datetime

from handicap.club.models import AuditEntry

MOST_KEPT = 32

Write = tuple[int, datetime] | None


def last_write() -> Write:
    """For the key of a cache. Every write has an audit row. With its time, as ids recur after a restore."""
    return AuditEntry.objects.values_list("pk", "at").first()
