"""Which results a visitor gets: the final ones, with provisional races added where those are shown."""

from dataclasses import dataclass

from django.db.models import Exists, OuterRef, QuerySet

from races.models import Event, Finish, Publication, Race
from races.ratings import RatingBook
from races.results.build import build_results
from races.results.document import EventResults


@dataclass(frozen=True)
class Shown:
    results: EventResults
    publication: Publication | None  # None: provisional


def with_progress(races: QuerySet[Race]) -> QuerySet[Race]:
    """Adds `has_results`."""
    return races.annotate(has_results=Exists(Finish.results().filter(race=OuterRef("pk"))))


def provisional_races(event: Event) -> QuerySet[Race]:
    return event.races.filter(Exists(Finish.results().filter(race=OuterRef("pk"))), is_published=False)


def shown_standings(event: Event, as_committee: bool, book: RatingBook | None = None) -> Shown | None:
    """A race that is still being sailed stays out, or the boats on the water would stand as DNC."""
    closed = list(provisional_races(event).filter(is_closed=True).values_list("pk", flat=True))
    latest = event.publications.first()
    if closed and (event.live_results or as_committee):
        return Shown(build_results(event, closed, latest.results if latest else None, book), None)
    return Shown(latest.results, latest) if latest else None


def shown_race(race: Race, as_committee: bool, book: RatingBook | None = None) -> Shown | None:
    event = race.event
    latest = event.publications.first()
    if latest and race.is_published:
        return Shown(latest.results, latest)
    if not (event.live_results or as_committee):
        return None
    closed = provisional_races(event).filter(is_closed=True).values_list("pk", flat=True)
    return Shown(build_results(event, {race.pk, *closed}, latest.results if latest else None, book), None)
