"""One row of a finish sheet: who, in which race, with what time or code."""

from dataclasses import dataclass
from datetime import UTC, date, tzinfo
from decimal import Decimal

from handicap.messages import InputError, say
from handicap.scoring.clock import ClockTime, elapsed_seconds, finish_moment, moment_on
from handicap.scoring.codes import TAKE_POINTS, Code, find_code
from handicap.scoring.durations import written_duration
from handicap.scoring.race import check_finish
from handicap.sheets.fleet import parse_sail_number
from handicap.sheets.numbers import parse_number, shortened
from handicap.sheets.table import Row, Table
from handicap.sheets.times import checked_elapsed, parse_clock, parse_date, parse_elapsed

FINISHED = {"ok", "fin", "finished", "gefinisht"}
ANY_DAY = date(2000, 1, 1)

Starts = dict[tuple[str, str], dict[ClockTime, Row]]


@dataclass(frozen=True)
class FinishRow:
    number: int
    fleet: str
    race: str
    sail_number: str
    name: str
    elapsed_s: int | None
    rating: Decimal | None
    code: Code | None
    points: Decimal | None


def read_finish_rows(table: Table, zone: tzinfo) -> list[FinishRow]:
    table.require("sail_number")
    if "elapsed" not in table.headings:
        table.require("start", "finish")
    starts: Starts = {}
    for row in table.rows:
        with table.reading(row.number):
            if row.text("start") and not find_code(row.text("start")):
                starts.setdefault(_start_key(row), {}).setdefault(row.required("start", parse_clock), row)
    table.raise_errors()
    rows = []
    for row in table.rows:
        with table.reading(row.number):
            rows.append(_finish_row(table, row, starts, zone))
    table.raise_errors()
    return rows


def _start_key(row: Row) -> tuple[str, str]:
    return row.text("fleet").casefold(), row.text("race").casefold() or row.text("date")


def _finish_row(table: Table, row: Row, starts: Starts, zone: tzinfo) -> FinishRow:
    sail_number = row.required("sail_number", parse_sail_number)
    code = _code(row)
    elapsed_s = _elapsed(table, row, starts, zone)
    if code is None and elapsed_s is None:
        raise InputError(
            "There is neither a time nor a code. Write DNC if she did not come, or DNF.",
            field="finish" if "finish" in table.headings else "elapsed",
        )
    # Sheets of published results carry points in every row; only these codes take theirs from there.
    points = row.optional("points", parse_number) if code in TAKE_POINTS else None
    check_finish(code, elapsed_s is not None, points)
    race_column = next((column for column in ("race", "date") if column in table.headings), None)
    return FinishRow(
        number=row.number,
        fleet=row.text("fleet"),
        race=row.required(race_column, str) if race_column else "1",
        sail_number=sail_number,
        name=row.text("name"),
        elapsed_s=elapsed_s,
        rating=row.optional("rating", parse_number),
        code=code,
        points=points,
    )


def _code(row: Row) -> Code | None:
    status = row.text("status")
    if status and status.lower() not in FINISHED and not find_code(status):
        raise InputError(
            '"%(text)s" is not a scoring code. The codes are: %(codes)s.',
            field="status",
            text=shortened(status),
            codes=", ".join(Code),
        )
    codes = {find_code(row.text(column)) for column in ("status", "start", "finish", "elapsed")} - {None}
    if len(codes) > 1:
        raise InputError("This row has two different codes.", field="status")
    return codes.pop() if codes else None


def _elapsed(table: Table, row: Row, starts: Starts, zone: tzinfo) -> int | None:
    def has_time(column: str) -> bool:
        return bool(row.text(column)) and not find_code(row.text(column))

    parse = _parse_seconds if table.unit("elapsed") in ("s", "sec") else parse_elapsed
    stated_s = row.required("elapsed", parse) if has_time("elapsed") else None
    if not has_time("finish"):
        return stated_s
    finish = row.required("finish", parse_clock)
    # A start that is written once holds for the whole fleet.
    shared = list(starts.get(_start_key(row), {}).values())
    start_row = row if has_time("start") else shared[0] if len(shared) == 1 else None
    if start_row is None:
        if stated_s is None:
            raise InputError("A finish time needs a start time.", field="start")
        return stated_s
    if not finish.has_seconds:
        table.warn(say("This finish time has no seconds."), row.number, "finish")
    start = start_row.required("start", parse_clock)
    day = start.day or start_row.optional("date", parse_date)
    if day is None and finish.day is not None:
        raise InputError("The finish has a date, so the start needs one too.", field="start")
    zone = zone if day else UTC
    started = moment_on(day or ANY_DAY, start.time, zone, "start")
    finished = finish_moment(started, finish, zone)
    elapsed_s = elapsed_seconds(started, finished)
    if started.astimezone(zone).utcoffset() != finished.astimezone(zone).utcoffset():
        message = say("The clock changed in %(zone)s during this race. That is allowed for.", zone=str(zone))
        table.warn(message, row.number, "finish")
    if stated_s not in (None, elapsed_s):
        raise InputError(
            "The start and finish give %(elapsed)s, not this.",
            field="elapsed",
            elapsed=written_duration(elapsed_s),
        )
    return elapsed_s


def _parse_seconds(text: str) -> int:
    return checked_elapsed(int(text)) if text.isdecimal() and len(text) < 9 else parse_elapsed(text)
