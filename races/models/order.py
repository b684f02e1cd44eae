"""An event's races in the order in which they were sailed."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime

from django.utils import timezone

from handicap.scoring.order import in_sailed_order
from races.models import Event, Race, Start


def sailed_when(day: date, started_at: datetime | None) -> tuple[date, datetime | None]:
    return timezone.localdate(started_at) if started_at else day, started_at


def races_as_sailed(event: Event, races: Iterable[Race], starts: Iterable[Start]) -> list[Race]:
    """By the first of these starts in each."""
    times: dict[int, list[datetime]] = defaultdict(list)
    for start in starts:
        times[start.race_id] += [start.counted_at] if start.counted_at else []
    by_number = sorted(races, key=lambda race: race.number)
    if event.races_by_number:
        return by_number
    return in_sailed_order(by_number, lambda race: sailed_when(race.date, min(times[race.pk], default=None)))
