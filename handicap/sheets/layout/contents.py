"""Whether a column holds what its heading suggests."""

import re
from collections.abc import Callable
from contextlib import suppress

from handicap.messages import InputError, say
from handicap.sheets.cells import FINISHED, is_error, is_zero, place_in, split_code, without_discard
from handicap.sheets.layout.headings import RESULT, TIME, Fit
from handicap.sheets.numbers import number_and_unit
from handicap.sheets.table import Column
from handicap.sheets.times import parse_clock, without_fraction
from handicap.sheets.units import MINUTES_SECONDS, TIME_UNITS

SAMPLE = 500  # cells that are looked at to tell what a column holds
EARLIEST_FINISH_HOUR = 8
LOWEST_RATING = -1000  # one in seconds per mile can be below zero
TIMED = ("finish", "elapsed")


def holds_remarks(column: Column) -> bool:
    return column.name == "status" and column.fit is Fit.LESSER and bool(column.written)


def check_contents(column: Column) -> None:
    if column.name in (TIME, RESULT):
        column.fit = column.fit and Fit.LESSER
        column.name = _kind_of_result(column)
    elif column.fit is not Fit.CHOSEN and column.name == "place" and _share(column, _is_place) == 0:
        column.set_aside(say("This column holds no places, and was not used."))
    elif column.fit is Fit.LESSER and column.name in _HOLDS and not holds_remarks(column):
        least = 1 if column.name == "status" else 0.5  # without a heading, only a column of codes is read
        if _share(column, _HOLDS[column.name]) < least:
            column.set_aside()


def _kind_of_result(column: Column) -> str:
    """Nobody finishes before breakfast, and few races last so long."""
    if column.name == RESULT and _share(column, _is_place) >= 0.5:
        return "place"
    if _share(column, _is_time) < 0.5:
        return ""
    is_clock = column.unit not in (*TIME_UNITS, MINUTES_SECONDS) and _share(column, _is_time_of_day) > 0.5
    return "finish" if is_clock else "elapsed"


def _share(column: Column, holds: Callable[[str], object]) -> float:
    """Of the filled cells, leaving out bare codes. One if there are none."""
    cells = [value for value in column.values[:SAMPLE] if value and not is_error(value)]
    if column.name != "status":
        cells = [rest for value in cells if (rest := split_code(value)[0]) and not is_zero(rest)]
    return sum(bool(holds(cell)) for cell in cells) / len(cells) if cells else 1


def _is_place(text: str) -> bool:
    return place_in(without_discard(text)) is not None


def _is_time(text: str) -> bool:
    return bool(re.match(r"\d.*\d|\d+ ?[a-z]", text))


def _is_time_of_day(text: str) -> bool:
    with suppress(InputError):
        return parse_clock(without_fraction(text)[0]).time.hour >= EARLIEST_FINISH_HOUR
    return False


def _is_number(text: str, above: int = -1) -> bool:
    with suppress(InputError):
        return number_and_unit(text)[0] > above
    return False


_HOLDS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(("start", *TIMED, "corrected"), _is_time),
    **dict.fromkeys(("length_m", "beam_m", "sail_area_m2", "loa_m", "points", "total", "net"), _is_number),
    **dict.fromkeys(("place", "rank"), _is_place),
    "rating": lambda text: _is_number(text, above=LOWEST_RATING) and not is_zero(text),
    "status": lambda text: split_code(text)[1] or text.lower() in FINISHED,
}
