"""A boat's last result and her standing in that event, as everyone may see them."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache

from django.db.models import Max

from handicap.scoring.codes import Code
from handicap.scoring.model import Result, Standing
from handicap.scoring.race import ABSENT, came_to_the_start
from measurement.models import Boat
from races.common.reuse import MOST_KEPT, Write, last_write
from races.models import Event, Finish
from races.models.order import sailed_when
from races.models.results import Conditions, FleetEntries, FleetResults
from races.ratings.book import RatingBook
from races.results.shown import Shown, open_starts, shown_race, shown_standings

Sailed = tuple[date, bool, datetime | None, int]  # sorts races as they were sailed


@dataclass(frozen=True)
class Rank:
    standing: Standing
    boats: int
    races: int
    is_final: bool


@dataclass(frozen=True)
class Latest:
    event: Event
    fleet: FleetEntries
    entry: str
    conditions: Conditions
    sailed: Sailed
    result: Result
    boats: int  # that came to the start
    is_complete: bool
    is_final: bool
    rank: Rank | None  # None for a guest, and until her fleet has completed a race


def latest_result(boat: Boat) -> Latest | None:
    """Of the last race that she came to."""
    # Of all attempts: a resailed race stays as it was published until that is corrected.
    recorded = Finish.of_all_attempts.filter(entry__boat=boat, race__event__is_public=True)
    came = recorded.exclude(code=Code.DNC)
    events = came.values_list("race__event").annotate(Max("race__date"), Max("race__starts__at"))
    last_days = {pk: max(day, sailed_when(day, at)[0]) for pk, day, at in events.order_by("race__event")}
    write, latest = last_write(), None
    for pk in sorted(last_days, key=last_days.__getitem__, reverse=True):
        if latest and last_days[pk] < latest.sailed[0]:
            break
        event = Event.objects.get(pk=pk)
        found = _latest_by_boat(event, event.live_results, write).get(boat.pk)
        if found and (latest is None or found.sailed > latest.sailed):
            latest = found
    return latest


@lru_cache(maxsize=MOST_KEPT)
def _latest_by_boat(event: Event, is_live: bool, _write: Write) -> dict[int, Latest]:
    book = RatingBook(event)
    standings = shown_standings(event, False, book)
    finishing = open_starts().filter(race__event=event, is_closed=False).values("race")
    live = [shown_race(race, False, book) for race in event.races.filter(pk__in=finishing) if is_live]
    starting = {fleet.pk for fleet in book.fleets if fleet.has_start}
    ranks = _ranks(standings) if standings else {}
    found: dict[int, Latest] = {}
    for shown in filter(None, (standings, *live)):
        # A race counts first in the fleet that she started with, and so not in an overall ranking.
        for results in sorted(shown.results.fleets, key=lambda each: each.fleet.fleet_id not in starting):
            for boat_pk, latest in _latest_in(event, shown, results, ranks).items():
                earlier = found.get(boat_pk)
                if earlier is None or _comes_after(latest, earlier):
                    found[boat_pk] = latest
    return found


def _comes_after(one: Latest, other: Latest) -> bool:
    return one.conditions.race_id != other.conditions.race_id and one.sailed > other.sailed


def _ranks(shown: Shown) -> dict[tuple[int, str], Rank]:
    """By fleet and entry."""
    is_final = shown.publication is not None
    return {
        (results.fleet.fleet_id, standing.entry): Rank(
            standing, len(results.score.standings), len(results.sheets), is_final
        )
        for results in shown.results.fleets
        if results.sheets
        for standing in results.score.standings
    }


def _latest_in(
    event: Event, shown: Shown, results: FleetResults, ranks: dict[tuple[int, str], Rank]
) -> dict[int, Latest]:
    fleet, found = results.fleet, dict[int, Latest]()
    for race_pk, (sheet, score) in reversed(results.races().items()):
        day, at = sailed_when(sheet.conditions.date, sheet.first_start)
        is_final = shown.final_in(results, race_pk) is not None
        for entry, boat in fleet.boats.items():
            if boat.boat_id not in found and came_to_the_start(sheet.race.finishes.get(entry, ABSENT)):
                found[boat.boat_id] = Latest(
                    event=event,
                    fleet=fleet,
                    entry=entry,
                    conditions=sheet.conditions,
                    sailed=(day, at is None, at, sheet.conditions.number),
                    result=score.results[entry],
                    boats=score.counts.starting_area,
                    is_complete=sheet.is_closed,
                    is_final=is_final,
                    rank=ranks.get((fleet.fleet_id, entry)),
                )
    return found
