"""A race's results laid out in rows, the same for pages and PDFs."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal

from django.utils.functional import cached_property
from django.utils.timezone import localdate

from handicap.exact import round_half_up, trimmed
from handicap.right_of_way import in_turn
from handicap.scoring.codes import Code
from handicap.scoring.corrected import Corrector, seconds_to_beat
from handicap.scoring.model import Counts, Finish, RaceScore, Result, System
from races.models import FrozenResults
from races.models.results import (
    CORRECTED_FOR_CURRENT,
    Conditions,
    EnteredBoat,
    FleetEntries,
    FleetResults,
    Sheet,
    Timing,
)
from races.results.explain_result import explain_decisions, explain_points
from races.results.shown import Shown

SHOWN_PRODUCT_DECIMALS = 6
NOTHING_RECORDED = Timing(None, None, None)


@dataclass(frozen=True)
class ResultRow:
    entry: str
    boat: EnteredBoat
    timing: Timing
    finish: Finish
    result: Result
    still_water_rating: Decimal | None
    unrounded_s: Decimal | None
    behind_s: Decimal | None  # on the winner's corrected time
    rival: EnteredBoat | None
    sooner_s: int | None  # to beat the rival
    explanation: str
    decisions: str  # what the columns of a table do not show

    @cached_property
    def unplaced(self) -> "ResultRow":
        """All of her row that stays the same when another boat finishes ahead of her."""
        return replace(
            self, result=Result(self.result.corrected_s, None, None, self.result.code, self.result.own_code)
        )

    @property
    def finished_on_a_later_day(self) -> bool:
        started_at, finished_at = self.timing.started_at, self.timing.finished_at
        return bool(started_at and finished_at and localdate(started_at) != localdate(finished_at))


@dataclass(frozen=True)
class Terms:
    """What the sums of one race have in common."""

    system: str
    is_handicapped: bool
    is_corrected_for_current: bool
    conditions: Conditions
    corrector: Corrector


@dataclass(frozen=True)
class RaceTable:
    fleet: FleetEntries
    sheet: Sheet
    rows: list[ResultRow]
    racing: list[EnteredBoat]
    not_seen: list[EnteredBoat]
    counts: Counts
    publication: FrozenResults | None  # None: provisional

    @cached_property
    def corrector(self) -> Corrector:
        return Corrector.of(self.sheet.race)

    @property
    def is_rated(self) -> bool:
        return self.sheet.race.system is not System.ARRIVAL

    @property
    def is_handicapped(self) -> bool:
        """Her time is corrected, if only for laps."""
        return self.is_rated or bool(self.corrector.most_laps)

    @property
    def is_corrected_for_current(self) -> bool:
        return (
            self.is_rated
            and self.fleet.system in CORRECTED_FOR_CURRENT
            and self.sheet.conditions.current is not None
        )

    @cached_property
    def terms(self) -> Terms:
        return Terms(
            self.fleet.system,
            self.is_handicapped,
            self.is_corrected_for_current,
            self.sheet.conditions,
            self.corrector,
        )

    @property
    def starts(self) -> list[datetime]:
        return sorted({timing.started_at for timing in self.sheet.timings.values() if timing.started_at})


def race_tables(shown: Shown, race_id: int) -> list[RaceTable]:
    return [_shown_table(shown, fleet, race_id) for fleet in shown.results.fleets if race_id in fleet.races()]


def all_race_tables(shown: Shown) -> list[RaceTable]:
    """A championship has no races of its own."""
    fleets = (fleet for fleet in shown.results.fleets if fleet.rules is None)
    tables = (_shown_table(shown, fleet, pk) for fleet in fleets for pk in fleet.races())
    return sorted(tables, key=lambda table: table.sheet.conditions.number)


def publication_of(tables: list[RaceTable]) -> FrozenResults | None:
    """None if any of them is provisional."""
    return tables[0].publication if tables and all(table.publication for table in tables) else None


def _shown_table(shown: Shown, results: FleetResults, race_id: int) -> RaceTable:
    """A final race comes whole from its publication, with the boats and the scoring of that time."""
    published = shown.final_in(results, race_id)
    return _race_table(published or results, race_id, shown.final if published else None)


def _race_table(results: FleetResults, race_id: int, publication: FrozenResults | None) -> RaceTable:
    fleet, (sheet, score) = results.fleet, results.races()[race_id]
    listed = [entry for entry in fleet.boats if sheet.is_closed or entry in sheet.race.finishes]
    listed.sort(key=lambda entry: _listing_order(score.results[entry]))
    places = Counter(result.place for result in score.results.values())
    rows: list[ResultRow] = []
    ahead, corrector = None, Corrector.of(sheet.race)
    for entry in in_turn(listed):
        place = score.results[entry].place
        if rows and rows[-1].result.place != place:
            ahead = rows[-1]
        winner_s = (rows[0].result if rows else score.results[entry]).corrected_s
        rows.append(
            _row(
                entry, results, sheet, score, ahead if place else None, winner_s, places[place] > 1, corrector
            )
        )
    awaited = [entry for entry in fleet.boats if not sheet.is_closed and entry not in sheet.race.finishes]
    racing = [fleet.boats[entry] for entry in awaited if entry in sheet.checked_in]
    not_seen = [fleet.boats[entry] for entry in awaited if entry not in sheet.checked_in]
    return RaceTable(fleet, sheet, rows, racing, not_seen, score.counts, publication)


def _listing_order(result: Result) -> tuple[bool, int, bool, bool, Decimal]:
    """Places, then the codes with DNC last, then the guests."""
    is_guest, worth = result.points is None, result.points or result.corrected_s or Decimal("Infinity")
    return result.place is None, result.place or 0, is_guest, result.code is Code.DNC, worth


def _row(
    entry: str,
    results: FleetResults,
    sheet: Sheet,
    score: RaceScore,
    ahead: ResultRow | None,
    winner_s: Decimal | None,
    tied: bool,
    corrector: Corrector,
) -> ResultRow:
    fleet, result, finish = results.fleet, score.results[entry], sheet.race.finishes.get(entry, Finish())
    timing = sheet.timings.get(entry, NOTHING_RECORDED)
    correction = corrector.correction(finish)
    unrounded_s = sooner_s = behind_s = None
    if correction and finish.adjusted_s and result.corrected_s is not None:
        unrounded_s = trimmed(round_half_up(correction.exact_s(finish.adjusted_s), SHOWN_PRODUCT_DECIMALS))
        behind_s = result.corrected_s - winner_s if result.place and winner_s is not None else None
        if ahead and ahead.result.corrected_s is not None:
            decimals = fleet.options.time_decimals
            sooner_s = seconds_to_beat(
                finish.adjusted_s,
                correction.factor,
                ahead.result.corrected_s,
                decimals,
                correction.allowance_s,
            )
    return ResultRow(
        entry=entry,
        boat=_as_she_raced(fleet.boats[entry], timing),
        timing=timing,
        finish=finish,
        result=result,
        still_water_rating=timing.rating.in_band(sheet.conditions.wind_band) if timing.rating else None,
        unrounded_s=unrounded_s,
        behind_s=behind_s,
        rival=ahead.boat if ahead else None,
        sooner_s=sooner_s,
        explanation=explain_points(entry, sheet, score, results, tied),
        decisions=explain_decisions(entry, sheet, score, results),
    )


def _as_she_raced(boat: EnteredBoat, timing: Timing) -> EnteredBoat:
    return replace(boat, sail_number=timing.raced_as[0], name=timing.raced_as[1]) if timing.raced_as else boat
