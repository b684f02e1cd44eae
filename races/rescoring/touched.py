"""Finishes that kept another rating than the one that is now on record for their day."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast

from races.models import Entry, Finish, Race
from races.models.finish_facts import decoded_ratings
from races.models.results import KeptRating, Source
from races.ratings.book import RatingBook
from races.ratings.papers import Papers
from races.ratings.replaced import described, is_replaced


class Used(NamedTuple):
    """A rating from the register on which a finish is scored."""

    finish_pk: int
    race: Race
    entry: Entry
    key: str  # of Fleet.rating_keys
    kept: KeptRating


@dataclass(frozen=True)
class Touched:
    used: Used
    now: KeptRating | None

    def __str__(self) -> str:
        return described(self.used.race, self.used.entry, self.used.kept, self.now)


def ratings_used(finishes: QuerySet[Finish]) -> Iterator[Used]:
    """In the order of the races."""
    timed = finishes.exclude(finished_at=None, elapsed_s=None).filter(race__method=Race.Method.HANDICAP)
    races = Race.objects.filter(pk__in=timed.values("race")).prefetch_related("event__fleets").in_bulk()
    entries = Entry.objects.filter(pk__in=timed.values("entry")).select_related("boat").order_by().in_bulk()
    extra = defaultdict(set)
    for pk, fleet_pk in Entry.also_in.through.objects.filter(entry__in=timed.values("entry")).values_list(
        "entry", "fleet"
    ):
        extra[pk].add(fleet_pk)
    for entry in entries.values():
        entry.extra_fleet_pks = extra[entry.pk]
    fleets = {race.event_id: list(race.event.fleets.all()) for race in races.values()}
    rows = timed.order_by("race__date", "race", "pk").values_list(
        "pk", "race", "entry", Cast("ratings", TextField())
    )
    for pk, race_pk, entry_pk, ratings in rows.iterator():
        race, entry, kept = races[race_pk], entries[entry_pk], decoded_ratings(ratings)
        scoring = (fleet for fleet in fleets[race.event_id] if fleet.scores(entry, race.number))
        for key in dict.fromkeys(
            next((key for key in fleet.rating_keys if key in kept), "") for fleet in scoring
        ):
            if key and kept[key].source is not Source.GIVEN:
                yield Used(pk, race, entry, key, kept[key])


def touched(finishes: QuerySet[Finish]) -> list[Touched]:
    papers, found = Papers(set(finishes.order_by().values_list("entry__boat", flat=True).distinct())), []
    book_of = cache(RatingBook)
    for used in ratings_used(finishes):
        race, entry, kept = used.race, used.entry, used.kept
        if kept.source is Source.CARRIED:  # it comes from an earlier series, not from the register
            now = book_of(race.event).on(race.date, entry).get(used.key)
        else:
            now = papers.on(race.date, entry.boat_id, entry.sail_plan).get(used.key)
        if (now or kept.source is not Source.HIGHEST) and is_replaced(kept, now, race, entry, papers):
            found.append(Touched(used, now))
    return found
