"""Finishes that kept another rating than the one that is now on record for their day."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import Q, QuerySet

from races.models import Entry, Finish, Fleet, Race
from races.models.results import KeptRating, Source
from races.ratings.papers import Papers
from races.ratings.replaced import described, is_replaced


@dataclass(frozen=True)
class Touched:
    finish: Finish
    key: str  # of Fleet.rating_keys
    kept: KeptRating
    now: KeptRating | None

    def __str__(self) -> str:
        return described(self.finish.race, self.finish.entry, self.kept, self.now)


def ratings_used(finishes: QuerySet[Finish]) -> Iterator[tuple[Finish, str, KeptRating]]:
    """Those from the register on which these finishes are scored, each with its key."""
    timed = finishes.filter(
        Q(finished_at__isnull=False) | Q(elapsed_s__isnull=False), race__method=Race.Method.HANDICAP
    )
    fleets = defaultdict(list)
    for fleet in Fleet.objects.filter(event__in=timed.values("race__event")):
        fleets[fleet.event_id].append(fleet)
    entries = (
        Entry.objects.filter(pk__in=timed.values("entry"))
        .select_related("boat")
        .prefetch_related("also_in")
        .in_bulk()
    )
    for finish in (
        timed.select_related("race__event")
        .defer("race__event__import_report")
        .order_by("race__date", "race", "pk")
    ):
        finish.entry, kept = entries[finish.entry_id], finish.kept_ratings
        scoring = (f for f in fleets[finish.race.event_id] if f.scores(finish.entry, finish.race.number))
        keys = (next((key for key in fleet.rating_keys if key in kept), "") for fleet in scoring)
        yield from (
            (finish, key, kept[key])
            for key in dict.fromkeys(keys)
            if key and kept[key].source is not Source.GIVEN
        )


def touched(finishes: QuerySet[Finish]) -> list[Touched]:
    used = list(ratings_used(finishes))
    papers, found = Papers({finish.entry.boat_id for finish, _key, _kept in used}), []
    for finish, key, kept in used:
        now = papers.on(finish.race.date, finish.entry.boat_id, finish.entry.sail_plan).get(key)
        if (now or kept.source is not Source.HIGHEST) and is_replaced(kept, now, finish.race, papers):
            found.append(Touched(finish, key, kept, now))
    return found
