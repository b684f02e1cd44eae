"""Reads from an event's results how each boat did: in the whole event, or in each race."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

import msgspec
from msgspec import Struct

from handicap.scoring.championship import MISSED, Average, Placing
from handicap.scoring.codes import KEEP_PLACE, Code
from handicap.scoring.model import NO_RULING, Finish, Options, RaceScore
from handicap.scoring.penalties import penalties_of
from handicap.scoring.race import ABSENT
from handicap.scoring.series import averages_without_dnc, scored_as, takes_average
from races.models import CountedEvent
from races.models.order import sailed_when
from races.models.results import Conditions, EnteredBoat, EventResults, FleetEntries, Origin, Sheet


@dataclass(frozen=True)
class Source:
    counted: CountedEvent
    document: str | bytes
    version: int | None  # None: provisional


@dataclass(frozen=True)
class Sailed:
    """One fleet's event or race."""

    fleet: FleetEntries
    origin: Origin
    when: tuple[date, datetime | None]
    placings: dict[str, Placing]  # by entry
    weight: Decimal
    discardable: bool

    def boats(self) -> Iterator[tuple[str, EnteredBoat, Placing]]:
        return ((entry, self.fleet.boats[entry], placing) for entry, placing in self.placings.items())


# What ranks need of EventResults. The times and ratings are left undecoded.
class _Result(Struct, gc=False):
    code: Code | None


class _RaceScore(Struct):
    results: dict[str, _Result]


class _Standing(Struct, gc=False):
    entry: str
    rank: int


class _Score(Struct):
    races: list[_RaceScore]
    standings: list[_Standing]


class _Sheet(Struct):
    conditions: Conditions
    started_at: datetime | None = None


class _Fleet(Struct):
    fleet: FleetEntries
    sheets: list[_Sheet]
    score: _Score


class _Ranks(Struct):
    fleets: list[_Fleet]


def whole_event(source: Source) -> Iterator[Sailed]:
    """A boat that was entered and never came has missed it: entering alone earns no rank."""
    event = source.counted.event
    for results in (f for f in msgspec.json.decode(source.document, type=_Ranks).fleets if f.sheets):
        fleet, score = results.fleet, results.score
        came = Counter(e for race in score.races for e, r in race.results.items() if r.code is not Code.DNC)
        entries = sum(fleet.options.count_absent_entries or came[each.entry] > 0 for each in score.standings)
        placings = {
            each.entry: Placing(Decimal(each.rank), entries, each.rank, None, came[each.entry])
            if came[each.entry]
            else MISSED
            for each in score.standings
        }
        basis = tuple((fleet.fleet_id, sheet.conditions.race_id) for sheet in results.sheets)
        last = results.sheets[-1]
        origin = Origin(event.pk, event.name, None, None, basis, source.version)
        when = sailed_when(last.conditions.date, last.started_at)
        yield Sailed(fleet, origin, when, placings, source.counted.weight, source.counted.discardable)


def chosen_races(source: Source, keeps_dnc: bool) -> Iterator[Sailed]:
    """`keeps_dnc` takes the event's own DNC score. Among several events, that would favour the smallest."""
    counted, event = source.counted, source.counted.event
    for results in msgspec.json.decode(source.document, type=EventResults).fleets:
        fleet, day = results.fleet, date.min
        for race_id, (sheet, score) in results.races().items():
            day = max(day, sheet.conditions.date)
            if counted.includes(race_id):
                basis = ((fleet.fleet_id, race_id),)
                yield Sailed(
                    fleet,
                    Origin(event.pk, event.name, race_id, sheet.conditions.number, basis, source.version),
                    (day, None)
                    if event.races_by_number
                    else sailed_when(sheet.conditions.date, sheet.first_start),
                    dict(_in_race(sheet, score, fleet.options, keeps_dnc)),
                    counted.weight * sheet.race.weight,
                    counted.discardable and sheet.race.discardable,
                )


def _in_race(
    sheet: Sheet, score: RaceScore, options: Options, keeps_dnc: bool
) -> Iterator[tuple[str, Placing]]:
    on_place = Counter(result.place for result in score.results.values())
    for entry, result in score.results.items():
        if result.points is None:  # a guest
            continue
        finish = sheet.race.finishes.get(entry, ABSENT)
        code, own = scored_as(finish, result)
        if code is Code.DNC and not own and not keeps_dnc:
            yield entry, MISSED
            continue
        placing = Placing(
            points=result.points / sheet.race.weight,
            entries=score.counts.entries,
            place=result.place,
            code=result.code,
            races=int(code is not Code.DNC),
            tied=on_place[result.place] if result.place else 1,
            awarded=code in KEEP_PLACE or code is Code.OOD,
            average=_average(finish, options) if takes_average(finish, result, options) else None,
            own_code=own,
        )
        yield entry, placing


def _average(finish: Finish, options: Options) -> Average:
    """Only a plain average of all her other races is taken afresh."""
    ruling = finish.ruling or NO_RULING
    if finish.code is Code.RDG_EARLIER or ruling.average_of or penalties_of(finish):
        return Average.AS_DECIDED
    return Average.WITHOUT_DNC if averages_without_dnc(finish, options) else Average.WITH_DNC
