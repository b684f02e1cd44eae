"""A list of boats to tick. A long one shows its first part, and a search for the rest."""

from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest

from handicap.toolkit.pages import search_text
from measurement.boats.register import matching
from measurement.models import Boat

MOST_SHOWN = 300


@dataclass(frozen=True)
class Ticks:
    found: QuerySet[Any]
    shown: list[Any]
    searched: str
    not_shown: int


def ticks_of(request: HttpRequest, records: QuerySet[Any], boat_field: str = "boat") -> Ticks:
    if text := search_text(request):
        boats = matching(Boat.objects.all(), text) | Boat.objects.filter(type__icontains=text)
        records = records.filter(**{f"{boat_field}__in": boats.values("pk")})
    shown = list(records[:MOST_SHOWN])
    return Ticks(records, shown, text, records.count() - len(shown) if len(shown) == MOST_SHOWN else 0)
