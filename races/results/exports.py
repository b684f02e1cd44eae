"""Results and standings as sheets. The results can be read back as a finish sheet."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from handicap.exact import trimmed
from handicap.right_of_way import in_turn
from handicap.scoring.clock import written_finish
from handicap.scoring.codes import PENALTIES, Code
from handicap.scoring.model import NO_RULING, Penalty
from handicap.scoring.penalties import added_points, penalties_of
from handicap.scoring.race import code_points
from handicap.sheets.writing import Cell, Sheet
from handicap.toolkit.downloads import sheet_of
from races.models.results import EnteredBoat, EventResults
from races.models.results import Sheet as RaceSheet
from races.results.explain import column_heading, column_text, score_text
from races.results.standings import standings_tables
from races.results.tables import RaceTable, ResultRow

RESULT_COLUMNS = (
    *("fleet", "race", "date", "place", "sail_number", "name", "start", "finish", "elapsed"),
    *("rating", "corrected", "status", "points", "stated_points"),
)


def results_sheet(tables: list[RaceTable]) -> Sheet:
    """The columns of added time, laps and distance are there only when a row has some."""
    listed = [(table, row) for table in tables for row in table.rows]
    more: dict[str, list[Cell]] = {
        "time_adjustment_s": [(row.finish.ruling or NO_RULING).added_s or None for _table, row in listed],
        "laps": [row.finish.laps for _table, row in listed],
        "distance_nm": [table.sheet.race.distance_nm for table, _row in listed],
    }
    more = {name: cells for name, cells in more.items() if any(cells)}
    rows = [
        [*_result(table, row), *(cells[index] for cells in more.values())]
        for index, (table, row) in enumerate(in_turn(listed))
    ]
    return _with_people(_("Results"), (*RESULT_COLUMNS, *more), rows, [row.boat for _table, row in listed])


def _result(table: RaceTable, row: ResultRow) -> list[Cell]:
    race, timing, result = table.sheet.conditions, row.timing, row.result
    start = finish = None
    if timing.started_at and timing.finished_at:
        start, finish = (
            _clock(race.date, timing.started_at),
            _clock(timezone.localdate(timing.started_at), timing.finished_at),
        )
    # Order of arrival is a rating of 1 for all.
    rating = row.finish.rating if table.is_rated or not row.finish.elapsed_s else Decimal(1)
    return [
        *(table.fleet.name, race.number, race.date, result.place, row.boat.sail_number, row.boat.name),
        *(start, finish, _duration(row.finish.elapsed_s), rating, _duration(result.corrected_s)),
        *(result.shown_code, result.points and trimmed(result.points), _stated_points(table, row)),
    ]


def _stated_points(table: RaceTable, row: ResultRow) -> Decimal | None:
    """A row has one code, so several penalties are written as their sum."""
    finish, options = row.finish, table.fleet.options
    if row.result.code not in PENALTIES or penalties_of(finish) == [Penalty(row.result.code, finish.points)]:
        return finish.points
    dnf_points = code_points(Code.DNF, table.counts, options)
    return trimmed(
        sum((added_points(each, dnf_points, options) for each in penalties_of(finish)), Decimal(0))
    )


def _clock(day: date, moment: datetime) -> time | str:
    """A time cell, unless it needs "+1" or an offset to read back."""
    zone = timezone.get_current_timezone()
    written = written_finish(datetime.combine(day, time(12), zone), moment, zone)
    return time.fromisoformat(written) if len(written) == len("12:00:00") else written


def _duration(seconds: int | Decimal | None) -> timedelta | None:
    return None if seconds is None else timedelta(milliseconds=int(seconds * 1000))


def standings_sheet(results: EventResults) -> Sheet:
    tables = standings_tables(results)
    headings = {s.conditions.number: _heading(s) for table in tables for s in table.results.sheets}
    numbers = sorted(headings)
    rows: list[list[Cell]] = []
    for table in tables:
        for row in in_turn(table.rows):
            scores: dict[int, Cell] = {
                sheet.conditions.number: score_text(result, discarded)
                if discarded or result.code
                else trimmed(result.points or Decimal(0))
                for sheet, result, discarded in row.cells
            }
            names = table.results.fleet.name, row.standing.shown_rank, row.boat.sail_number, row.boat.name
            rows.append(
                [*names, *map(scores.get, numbers), trimmed(row.standing.total), trimmed(row.standing.net)]
            )
    columns = ("fleet", "rank", "sail_number", "name", *(headings[n] for n in numbers), "total", "net")
    return _with_people(_("Standings"), columns, rows, [row.boat for table in tables for row in table.rows])


def _heading(column: RaceSheet) -> str:
    return capfirst(column_text(column)) if column.origin else column_heading(column)


def _with_people(
    name: str, columns: Sequence[str], rows: list[list[Cell]], boats: list[EnteredBoat]
) -> Sheet:
    """Helm and club come last, and only when a boat has one, so that no other column moves."""
    filled = [column for column in ("helm", "club") if any(getattr(boat, column) for boat in boats)]
    rows = [[*cells, *(getattr(b, c) for c in filled)] for cells, b in zip(rows, boats, strict=True)]
    return sheet_of(name, (*columns, *filled), rows)
