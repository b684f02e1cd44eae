"""One row of a finish sheet: who, in which race, with what time or code."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, tzinfo
from decimal import Decimal

from handicap.messages import InputError, say
from handicap.scoring.checks import check_added_time, check_finish
from handicap.scoring.clock import ClockTime, elapsed_seconds, finish_moment, start_moment
from handicap.scoring.codes import KEEP_PLACE, PENALTIES, TAKE_POINTS, Code, find_code
from handicap.scoring.durations import written_duration
from handicap.sheets.fleet import parse_sail_number
from handicap.sheets.numbers import parse_number, parse_whole, shortened
from handicap.sheets.table import Row, Table
from handicap.sheets.times import checked_elapsed, parse_added_seconds, parse_clock, parse_date, parse_elapsed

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
    position: int | None
    day: date | None
    start: ClockTime | None
    finish: ClockTime | None
    time_adjustment_s: int = 0

    @property
    def has_finished(self) -> bool:
        return bool(self.elapsed_s or self.finish or self.position)


def read_finish_rows(table: Table, zone: tzinfo, starts_are_known: bool = False) -> list[FinishRow]:
    """Faulty rows are left in the table's `errors`. Starts that are known need not be in the sheet."""
    table.require("sail_number")
    if not {"elapsed", "place"} & set(table.headings):
        table.require(*(() if starts_are_known else ("start",)), "finish")
    starts: Starts = {}
    for row in table.rows:
        with suppress(InputError):  # reported when the row itself is read
            if start := _clock(row, "start"):
                starts.setdefault(_start_key(row), {}).setdefault(start, row)
    has_scores = any(row.text("points") and not row.text("status") and _has_time(row) for row in table.rows)
    rows = []
    for row in table.rows:
        with table.reading(row.number):
            read = _finish_row(table, row, starts, zone, has_scores)
            if read.finish and read.elapsed_s is None and not starts_are_known:
                raise InputError("A finish time needs a start time.", field="start")
            rows.append(read)
    return rows


def _start_key(row: Row) -> tuple[str, str]:
    return row.text("fleet").casefold(), row.text("race").casefold() or row.text("date")


def _finish_row(table: Table, row: Row, starts: Starts, zone: tzinfo, has_scores: bool) -> FinishRow:
    sail_number, code = row.required("sail_number", parse_sail_number), _code(row)
    # A start that is written once holds for the whole fleet.
    shared = list(starts.get(_start_key(row), {}).values())
    start_row = shared[0] if len(shared) == 1 and not _clock(row, "start") else row
    start, finish = _clock(start_row, "start"), _clock(row, "finish")
    day = (
        (start.day if start else None)
        or row.optional("date", parse_date)
        or start_row.optional("date", parse_date)
    )
    elapsed_s = _stated_elapsed(table, row)
    if finish and not finish.has_seconds:
        table.warn(say("This finish time has no seconds."), row.number, "finish")
    if start and finish:
        sailed_s = _sailed(table, row, day, start, finish, zone)
        if elapsed_s not in (None, sailed_s):
            raise InputError(
                "The start and finish give %(elapsed)s, not this.",
                field="elapsed",
                elapsed=written_duration(sailed_s),
            )
        elapsed_s = sailed_s
    position = row.optional("place", parse_whole) if not _has_time(row) and _is_filled(row, "place") else None
    if code is None and not (elapsed_s or finish or position):
        raise InputError(
            "There is neither a time nor a code. Write DNC if she did not come, or DNF.",
            field=next(column for column in ("finish", "elapsed", "place") if column in table.headings),
        )
    points = _points(table, row, code, has_scores)
    check_finish(code, bool(elapsed_s or finish or position), points)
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
        position=position if code is None or code in KEEP_PLACE else None,
        day=day,
        start=start,
        finish=finish,
        time_adjustment_s=_time_adjustment(row, elapsed_s, bool(elapsed_s or finish)),
    )


def _time_adjustment(row: Row, elapsed_s: int | None, has_time: bool) -> int:
    added_s = row.optional("time_adjustment_s", parse_added_seconds) or 0
    check_added_time(added_s, elapsed_s, has_time)
    return added_s


def _is_filled(row: Row, column: str) -> bool:
    return bool(row.text(column)) and not find_code(row.text(column))


def _has_time(row: Row) -> bool:
    return _is_filled(row, "finish") or _is_filled(row, "elapsed")


def _clock(row: Row, column: str) -> ClockTime | None:
    return row.required(column, parse_clock) if _is_filled(row, column) else None


def _points(table: Table, row: Row, code: Code | None, has_scores: bool) -> Decimal | None:
    """In a sheet of results, `points` holds every boat's score, which for a penalty is not what was added."""
    if code not in TAKE_POINTS:
        return None
    if code in PENALTIES and has_scores and "stated_points" not in table.headings:
        raise InputError(
            "Is this her score or her penalty? "
            'Give the penalty in a column "stated_points", empty for the usual one.',
            field="points",
        )
    from_points = not row.text("stated_points") and not (
        code in PENALTIES and "stated_points" in table.headings
    )
    return row.optional("points" if from_points else "stated_points", parse_number)


def _code(row: Row) -> Code | None:
    status = row.text("status")
    if status and status.lower() not in FINISHED and not find_code(status):
        raise InputError(
            '"%(text)s" is not a scoring code. The codes are: %(codes)s.',
            field="status",
            text=shortened(status),
            codes=", ".join(Code),
        )
    codes = {find_code(row.text(column)) for column in ("status", "start", "finish", "elapsed", "place")} - {
        None
    }
    if len(codes) > 1:
        raise InputError("This row has two different codes.", field="status")
    return codes.pop() if codes else None


def _stated_elapsed(table: Table, row: Row) -> int | None:
    parse = _parse_seconds if table.unit("elapsed") in ("s", "sec") else parse_elapsed
    return row.required("elapsed", parse) if _is_filled(row, "elapsed") else None


def _sailed(
    table: Table, row: Row, day: date | None, start: ClockTime, finish: ClockTime, zone: tzinfo
) -> int:
    if day is None and finish.day is not None:
        raise InputError("The finish has a date, so the start needs one too.", field="start")
    zone = zone if day else UTC
    started = start_moment(day or ANY_DAY, start, zone)
    finished = finish_moment(started, finish, zone)
    if started.astimezone(zone).utcoffset() != finished.astimezone(zone).utcoffset():
        message = say("The clock changed in %(zone)s during this race. That is allowed for.", zone=str(zone))
        table.warn(message, row.number, "finish")
    return elapsed_seconds(started, finished)


def _parse_seconds(text: str) -> int:
    return checked_elapsed(int(text)) if text.isdecimal() and len(text) < 9 else parse_elapsed(text)
