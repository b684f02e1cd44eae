"""Which results a visitor gets: the final ones, with provisional races added where those are shown."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, Manager, OuterRef, Q, QuerySet
from django.shortcuts import get_object_or_404

from races.models import Event, FrozenResults, Race, Start
from races.models.results import EventResults, FleetResults
from races.ratings.book import RatingBook
from races.results.build import build_results


@dataclass(frozen=True)
class Shown:
    results: EventResults
    final: FrozenResults | None  # the one that its final races come from
    replaced_by: int | None = None  # the latest version, if this is an earlier one

    @classmethod
    def as_published(cls, publication: FrozenResults) -> "Shown":
        return cls(publication.results, publication)

    @property
    def publication(self) -> FrozenResults | None:
        """None if any of it is provisional."""
        is_final = all(self.final_in(f, s.conditions.race_id) for f in self.results.fleets for s in f.sheets)
        return self.final if is_final else None

    def final_in(self, results: FleetResults, race_id: int) -> FleetResults | None:
        """That fleet as published, if this race of hers is final."""
        for published in self.final.results.fleets if self.final else ():
            if published.fleet.fleet_id == results.fleet.fleet_id:
                return published if any(s.conditions.race_id == race_id for s in published.sheets) else None
        return None


def shown_version(publications: Manager[Any], version: int) -> Shown:
    found = get_object_or_404(publications, version=version)
    later = publications.filter(version__gt=version).values_list("version", flat=True)
    return Shown(found.results, found, later.first())


def open_starts() -> QuerySet[Start]:
    """Those with results that are not final, and those that a publication left for later."""
    left_for_later = Q(race__is_published=True, state=Start.State.SET, is_closed=False, at__isnull=False)
    starts = Start.objects.filter(Q(has_results=True) | left_for_later, is_final=False)
    return starts.exclude(state=Start.State.ABANDONED)


def publishable_starts() -> QuerySet[Start]:
    """Those that are complete, and not yet final."""
    return open_starts().filter(is_closed=True, state=Start.State.SET)


def provisional_races(event: Event) -> QuerySet[Race]:
    return event.races.filter(Exists(open_starts().filter(race=OuterRef("pk"))))


def shown_standings(event: Event, as_committee: bool, book: RatingBook | None = None) -> Shown | None:
    """A fleet's race stays out while it is being sailed, or her boats on the water would stand as DNC."""
    return _shown(event, None, as_committee, book)


def shown_race(race: Race, as_committee: bool, book: RatingBook | None = None) -> Shown | None:
    return _shown(race.event, race.pk, as_committee, book)


def _shown(event: Event, live_pk: int | None, as_committee: bool, book: RatingBook | None) -> Shown | None:
    def is_wanted(feeding: Sequence[Start]) -> bool:
        is_shown = all(start.is_closed or start.race_id == live_pk for start in feeding)
        return is_shown and not all(start.is_final for start in feeding)

    latest = event.publications.first()
    starts = open_starts().filter(race__event=event) if event.live_results or as_committee else ()
    race_pks = {start.race_id for start in starts if start.is_closed or start.race_id == live_pk}
    if not race_pks or (live_pk and live_pk not in race_pks):
        return Shown.as_published(latest) if latest else None
    shown = Shown(build_results(event, race_pks, latest.results if latest else None, book, is_wanted), latest)
    if shown.publication:
        return Shown.as_published(shown.publication)
    return shown if any(fleet.sheets for fleet in shown.results.fleets) else None
