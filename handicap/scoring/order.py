"""The order of a series. "Earliest", "last" and "before" (A2.1, A8.2, A9(b)) go by when races were sailed."""

from collections.abc import Callable, Sequence
from datetime import date, datetime
from typing import TypeVar

AnyRace = TypeVar("AnyRace")


def in_sailed_order(
    races: Sequence[AnyRace], when: Callable[[AnyRace], tuple[date, datetime | None]]
) -> list[AnyRace]:
    """By day, then by start. Where a race of one day has no start time, that day keeps the given order."""
    moments = list(map(when, races))
    untimed = {day for day, start in moments if start is None}

    def key(index: int) -> tuple[date, float]:
        day, start = moments[index]
        return day, start.timestamp() if start and day not in untimed else 0

    return [races[index] for index in sorted(range(len(races)), key=key)]
