from typing import Any

from django.db.models import QuerySet

from handicap.club.access.api import Writable
from handicap.club.permissions import Permission
from races.common.finding import visible_events


class InEvent(Writable):
    """Records of an event are as visible as the event."""

    writes = Permission.RUN_RACES

    def get_queryset(self) -> QuerySet[Any]:
        return super().get_queryset().filter(event__in=visible_events(self.request))
