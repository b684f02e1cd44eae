"""One row of a finish sheet: who, in which race, with what time or code."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta, tzinfo
from decimal import Decimal
from functools import lru_cache, partial

from handicap.messages import InputError, say
from handicap.scoring.checks import check_added_time, check_finish, check_laps
from handicap.scoring.clock import ClockTime, elapsed_seconds, finish_moment, start_moment
from handicap.scoring.codes import KEEP_PLACE, PENALTIES, TAKE_POINTS, Code
from handicap.scoring.durations import written_duration
from handicap.scoring.model import OwnCode
from handicap.sheets.cells import place_in
from handicap.sheets.elapsed import elapsed_in, readings, settle_forms, whole_seconds
from handicap.sheets.finish_codes import take_codes, take_own_codes
from handicap.sheets.fleet import parse_sail_number
from handicap.sheets.layout.contents import EARLIEST_FINISH_HOUR
from handicap.sheets.numbers import parse_number, parse_whole, shortened
from handicap.sheets.problems import Problem, SheetError
from handicap.sheets.race_names import race_key
from handicap.sheets.table import Row, Table
from handicap.sheets.times import parse_added_seconds, parse_clock, parse_date, without_fraction
from handicap.sheets.units import HOURS_MINUTES
from handicap.text import fleet_key

ANY_DAY = date(2000, 1, 1)


@dataclass(frozen=True)
class FinishRow:
    source: Row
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
    laps: int | None = None
    own_code: OwnCode | None = None  # then `code` is the one that it scores as

    @property
    def has_finished(self) -> bool:
        return bool(self.elapsed_s or self.finish or self.position)


def read_finish_rows(
    table: Table,
    zone: tzinfo,
    starts_are_known: bool = False,
    own_codes: Sequence[OwnCode] = (),
    zero_is_a_rating: bool = False,
) -> list[FinishRow]:
    """Faulty rows are left in the table's `errors`. Starts that are known need not be in the sheet."""
    table.require("sail_number")
    _require_results(table, starts_are_known or bool(table.choices.start))
    reader, rows = _Reader(table, zone, own_codes, zero_is_a_rating), []
    for row in table.each_row():
        with table.reading(row):
            read = reader.read(row) if reader.can_read(row) else None
            if read and read.finish and read.elapsed_s is None and not starts_are_known:
                raise no_start()
            rows += [read] if read else []
    return rows


def no_start() -> InputError:
    return InputError("A finish time needs a start time.", field="start")


def _require_results(table: Table, has_start: bool) -> None:
    if table.names & {"elapsed", "place"}:
        return
    if "finish" not in table.names:
        corrected = say("These times are corrected already. Give the elapsed or the finish times.")
        raise SheetError(
            *table.errors,
            *(
                Problem(corrected, None, column.label)
                for column in table.columns
                if column.name == "corrected"
            ),
            Problem(say('The file needs a column "finish", "elapsed" or "place".'), table.header_row),
            *table.suggestions("finish", "elapsed"),
        )
    if not has_start and "start" not in table.names:
        message = say('The column "start" is missing. Add it, or give one start for all boats.')
        raise SheetError(
            *table.errors, Problem(message, table.header_row, option="--start"), *table.suggestions("start")
        )


class _Reader:
    def __init__(
        self, table: Table, zone: tzinfo, own_codes: Sequence[OwnCode], zero_is_a_rating: bool
    ) -> None:
        self.table, self.zone, self.own_codes = table, zone, take_own_codes(table, own_codes)
        self.codes = take_codes(table, zero_is_a_rating)
        self.given_start = _clock(table.choices.start) if table.choices.start else None
        self.race_column = next((column for column in ("race", "date") if column in table.names), None)
        self.starts: dict[tuple[str, str], dict[ClockTime, Row]] = {}
        for row in self.codes:
            with suppress(InputError):  # reported when the row itself is read
                if start := row.optional("start", _clock):
                    self.starts.setdefault(_start_key(row), {}).setdefault(start, row)
        self.forms = settle_forms(table, [row for row in self.codes if self._rests_on_elapsed(row)])
        self.has_scores = any(
            row.text("points") and not code and _has_time(row) for row, code in self.codes.items()
        )

    def _rests_on_elapsed(self, row: Row) -> bool:
        has_start = self.given_start or _start_key(row) in self.starts
        return bool(row.text("elapsed")) and not (has_start and row.text("finish"))

    def can_read(self, row: Row) -> bool:
        """Not if it is refused already, or waits for an answer."""
        return row in self.codes and self.forms.get(row) != ""

    def read(self, row: Row) -> FinishRow:
        sail_number, code = row.required("sail_number", parse_sail_number), self.codes[row]
        start_row, start = self._start(row)
        finish = row.optional("finish", _clock)
        day = (
            (start.day if start else None)
            or row.optional("date", parse_date)
            or start_row.optional("date", parse_date)
        )
        if finish and not finish.has_seconds:
            self.table.warn(say("This finish time has no seconds."), row, "finish")
        if without_fraction(row.text("finish"))[1]:
            self.table.warn(say("Times are rounded to whole seconds."), row, "finish")
        elapsed_s = self._sailed(row, day, start, finish) if start and finish else self._stated_elapsed(row)
        position = self._position(row)
        has_finished = bool(elapsed_s or finish or position)
        if code is None and not has_finished:
            raise InputError(
                "There is neither a time nor a code. Write DNC if she did not come, or DNF.",
                field=next(filter(row.has, ("finish", "elapsed", "place")), ""),
            )
        points = self._points(row, code)
        check_finish(code, has_finished, points)
        added_s = row.optional("time_adjustment_s", parse_added_seconds) or 0
        check_added_time(added_s, elapsed_s, bool(elapsed_s or finish))
        laps = row.optional("laps", parse_whole) if elapsed_s or finish else None
        check_laps(laps)
        return FinishRow(
            source=row,
            fleet=row.text("fleet"),
            race=self._race(row),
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
            time_adjustment_s=added_s,
            laps=laps,
            own_code=self.own_codes.get(row),
        )

    def _race(self, row: Row) -> str:
        if self.race_column and not row.has(self.race_column):
            raise InputError("Other tables in this file name their race, but this one does not.")
        return row.required(self.race_column, str) if self.race_column else "1"

    def _start(self, row: Row) -> tuple[Row, ClockTime | None]:
        """A start that is written once holds for the whole fleet."""
        shared = self.starts.get(_start_key(row), {})
        if row.text("start") or len(shared) > 1:
            return row, row.optional("start", _clock)
        return next(((first, start) for start, first in shared.items()), (row, self.given_start))

    def _position(self, row: Row) -> int | None:
        place = place_in(row.text("place"))
        if not _has_time(row):
            return max(int(place), 1) if place else row.optional("place", parse_whole)
        if place is None and row.text("place"):
            self.table.warn(say('"%(text)s" was not used.', text=shortened(row.text("place"))), row, "place")
        return None

    def _stated_elapsed(self, row: Row) -> int | None:
        seconds = row.optional("elapsed", partial(elapsed_in, form=self.forms.get(row, "")))
        if seconds is None:
            return None
        if self.forms.get(row) == HOURS_MINUTES and HOURS_MINUTES in readings(row.text("elapsed")):
            self.table.warn(say("This time has no seconds."), row, "elapsed")
        if seconds % 1:
            self.table.warn(say("Times are rounded to whole seconds."), row, "elapsed")
        return row.required("elapsed", lambda _text: whole_seconds(seconds))

    def _points(self, row: Row, code: Code | None) -> Decimal | None:
        """In a sheet of results, `points` is her score, which for a penalty is not what was added."""
        if row.text("stated_points") and code not in TAKE_POINTS and row.text("stated_points").strip("0.,"):
            self.table.warn(say("Points go only with RDG, SCP, ZFP and DPI."), row, "stated_points")
        if code not in TAKE_POINTS:
            return None
        if code in PENALTIES and self.has_scores and not row.has("stated_points"):
            raise InputError(
                "Is this her score or her penalty? "
                'Give the penalty in a column "stated_points", empty for the usual one.',
                field="points",
            )
        from_points = not row.text("stated_points") and not (code in PENALTIES and row.has("stated_points"))
        return row.optional("points" if from_points else "stated_points", parse_number)

    def _sailed(self, row: Row, day: date | None, start: ClockTime, finish: ClockTime) -> int:
        if day is None and finish.day is not None:
            raise InputError("The finish has a date, so the start needs one too.", field="start")
        zone = self.zone if day else UTC
        started = start_moment(day or ANY_DAY, start, zone)
        finished = finish_after(started, finish, zone)
        if started.astimezone(zone).utcoffset() != finished.astimezone(zone).utcoffset():
            message = say(
                "The clock changed in %(zone)s during this race. That is allowed for.", zone=str(zone)
            )
            self.table.warn(message, row, "finish")
        sailed_s, stated = elapsed_seconds(started, finished), row.text("elapsed")
        if stated and not any(abs(seconds - sailed_s) < 1 for seconds in readings(stated).values()):
            raise InputError(
                "The start and finish give %(elapsed)s, not this.",
                field="elapsed",
                elapsed=written_duration(sailed_s),
            )
        return sailed_s


def finish_after(start: datetime, finish: ClockTime, zone: tzinfo) -> datetime:
    try:
        return finish_moment(start, finish, zone)
    except InputError:
        if (
            finish.day
            or finish.days_later
            or finish.time.hour >= min(EARLIEST_FINISH_HOUR, start.astimezone(zone).hour)
        ):
            raise
        raise InputError(
            "The finish at %(finish)s is not after the start. "
            "Is it an elapsed time, or from a 12-hour clock? "
            'If she finished on the next day, write "%(finish)s +1".',
            field="finish",
            finish=f"{finish.time:%H:%M:%S}",
        ) from None


@lru_cache(maxsize=4096)
def _clock(text: str) -> ClockTime:
    """To the nearest second."""
    whole, fraction = without_fraction(text)
    clock = parse_clock(whole)
    if fraction < Decimal("0.5"):
        return clock
    later = datetime.combine(clock.day or ANY_DAY, clock.time) + timedelta(seconds=1)
    return replace(clock, time=later.timetz(), day=clock.day and later.date())


def _start_key(row: Row) -> tuple[str, str]:
    return fleet_key(row.text("fleet")), race_key(row.text("race") or row.text("date"))


def _has_time(row: Row) -> bool:
    return bool(row.text("finish") or row.text("elapsed"))
