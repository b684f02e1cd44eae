"""One boat's part of a publication.

Twenty seasons are hundreds of documents, so this reads only what it needs of `EventResults`, and skips the
finishes and the other boats' results.
"""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from msgspec import Raw, Struct, json

from handicap.scoring.codes import DID_NOT_COME
from handicap.scoring.model import Counts, Result
from races.models.results import Conditions


class _Boat(Struct):
    boat_id: int


class _Fleet(Struct):
    fleet_id: int
    name: str
    boats: dict[str, _Boat]


class _Sheet(Struct):
    conditions: Conditions


class _RaceScore(Struct):
    results: dict[str, Raw]
    counts: Counts


class _Standing(Struct):
    entry: str
    rank: int
    net: Decimal
    discarded: tuple[int, ...]


class _SeriesScore(Struct):
    races: list[_RaceScore]
    standings: list[_Standing]


class _FleetResults(Struct):
    fleet: _Fleet
    sheets: list[_Sheet]
    score: _SeriesScore


class _EventResults(Struct):
    name: str
    fleets: list[_FleetResults]


@dataclass(frozen=True)
class Score:
    conditions: Conditions
    result: Result
    boats: int  # that came to the start
    is_discarded: bool

    @property
    def came(self) -> bool:
        return self.result.code not in DID_NOT_COME


@dataclass(frozen=True)
class Series:
    """Her races in one fleet of one event."""

    event_pk: int
    event_name: str
    fleet_pk: int
    fleet_name: str
    entry: str
    rank: int
    boats: int
    net: Decimal
    scores: list[Score]

    @property
    def last_day(self) -> date:
        return max(score.conditions.date for score in self.scores)


def series_in(document: str, event_pk: int, boat_pk: int) -> list[Series]:
    """A guest is in no standings, and so has none."""
    event = json.decode(document, type=_EventResults)
    return [
        Series(
            event_pk=event_pk,
            event_name=event.name,
            fleet_pk=results.fleet.fleet_id,
            fleet_name=results.fleet.name,
            entry=standing.entry,
            rank=standing.rank,
            boats=len(results.score.standings),
            net=standing.net,
            scores=_scores(results, standing),
        )
        for results in event.fleets
        if results.sheets
        for standing in results.score.standings
        if results.fleet.boats[standing.entry].boat_id == boat_pk
    ]


def _scores(results: _FleetResults, standing: _Standing) -> list[Score]:
    return [
        Score(
            sheet.conditions,
            json.decode(race.results[standing.entry], type=Result),
            race.counts.starting_area,
            index in standing.discarded,
        )
        for index, (sheet, race) in enumerate(zip(results.sheets, results.score.races, strict=True))
    ]
