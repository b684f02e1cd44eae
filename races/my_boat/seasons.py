"""A boat's final results by year."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils.functional import cached_property

from handicap.right_of_way import in_turn
from measurement.models import Boat
from races.models import Event, Fleet, Publication
from races.my_boat.published import Score, Series, series_in

DOCUMENTS_AT_ONCE = 10  # each can be a megabyte


@dataclass(frozen=True)
class Season:
    year: int
    series: list[Series]  # the latest first
    starting_fleet_pks: Collection[int]

    @cached_property
    def sailed(self) -> list[tuple[Series, Score]]:
        """Each race that she came to once, in the fleet that she started with, and the earliest first."""
        own = (each for each in reversed(self.series) if each.fleet_pk in self.starting_fleet_pks)
        came = [(series, score) for series in own for score in series.scores if score.came]
        return sorted(came, key=lambda race: race[1].conditions.date)

    @property
    def wins(self) -> int:
        return sum(score.result.place == 1 for _series, score in self.sailed)


def seasons_of(boat: Boat, events: QuerySet[Event]) -> list[Season]:
    """The latest first. A winter series belongs to the year of its last final race."""
    publications = Publication.latest_of_each().filter(event__in=events).order_by()
    documents = publications.values_list("event", "document").iterator(DOCUMENTS_AT_ONCE)
    found = [series for pk, document in in_turn(documents) for series in series_in(document, pk, boat.pk)]
    years = defaultdict(list)
    for series in sorted(found, key=lambda each: (each.last_day, each.event_pk), reverse=True):
        years[series.last_day.year].append(series)
    starting = set(
        Fleet.objects.filter(event__in=events, kind=Fleet.Kind.STARTING).values_list("pk", flat=True)
    )
    return [Season(year, series, starting) for year, series in years.items()]
