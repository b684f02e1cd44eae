"""A time that is split over columns: hours, minutes and seconds, or a time and its seconds."""

import re
from collections.abc import Iterator
from itertools import takewhile

from handicap.messages import Message, say
from handicap.sheets.cells import code_in
from handicap.sheets.layout.headings import TIME, TIMES, Fit
from handicap.sheets.table import Column
from handicap.sheets.units import HOURS_MINUTES, IN_FULL, MINUTES_SECONDS, TIME_UNITS

_PART = re.compile(r"\d{1,3}(?:[.,]\d{1,3})?")
_WHOLE_MINUTE = re.compile(r"(.*?\d[:.]\d\d)(?:[:.]00)?")
_FORMS = {("h", "min", "s"): IN_FULL, ("min", "s"): MINUTES_SECONDS, ("h", "min"): HOURS_MINUTES}


def join_parts(columns: list[Column]) -> Iterator[tuple[Column, Message]]:
    """Puts the whole time in the first column. Yields what it had to assume about a column."""
    for index, lead in enumerate(columns):
        if lead.name in TIMES:
            parts = list(takewhile(lambda other: _may_follow(lead, other), columns[index + 1 : index + 3]))  # noqa: B023
            hours = lead.values
            while parts and not _join(lead, parts):
                parts.pop()
            for part in parts:
                part.name, part.part_of = "", lead
            message = say('This has no heading, and is read as part of "%(other)s".', other=lead.label)
            yield from ((part, message) for part in parts if not part.written)
            padded = (
                time for hour, time in zip(hours, lead.values, strict=True) if not hour and time[:2] == "0:"
            )
            yield from ((lead, say("An empty hour is read as none: %(time)s.", time=time)) for time in padded)


def _may_follow(lead: Column, other: Column) -> bool:
    is_named_so = other.written == lead.written or (
        other.name in (lead.name, TIME) and other.race in ("", lead.race) and other.unit in TIME_UNITS
    )
    is_unnamed = not other.written and other.fit is not Fit.CHOSEN and any(other.values)
    return (is_named_so or is_unnamed) and _holds(_PART, other)


def _holds(pattern: re.Pattern[str], column: Column, share: float = 0.5) -> bool:
    """Mostly, so that a slip in one cell is refused with its row."""
    filled = [value for value in column.values if value and not code_in(value)]
    return sum(bool(pattern.fullmatch(value)) for value in filled) >= share * len(filled) > 0


def _join(lead: Column, parts: list[Column]) -> bool:
    stated = tuple(column.unit for column in (lead, *parts))
    if _holds(_WHOLE_MINUTE, lead, 1 if not parts[0].written else 0.5):
        if len(parts) > 1 or stated[1] not in ("", "s"):
            return False
        lead.values = list(map(_with_seconds, lead.values, parts[0].values))
        lead.unit = ""
        return True
    fitting = [
        units
        for units in _FORMS
        if len(units) == len(stated)
        and all(own in ("", unit) for own, unit in zip(stated, units, strict=True))
    ]
    if not fitting or not _holds(_PART, lead):
        return False
    may_lack_hours = lead.name != "finish" and lead.name != "start"
    lead.values = [
        _joined(cells, may_lack_hours) for cells in zip(*(c.values for c in (lead, *parts)), strict=True)
    ]
    lead.unit = _FORMS[fitting[0]] if len(fitting) == 1 else ""
    return True


def _with_seconds(time: str, seconds: str) -> str:
    found = _WHOLE_MINUTE.fullmatch(time)
    if not found or not _PART.fullmatch(seconds):
        return " ".join(dict.fromkeys(filter(None, (found[1] if found else time, seconds))))
    return f"{found[1]}{found[1][-3]}{_padded(seconds)}"


def _joined(cells: tuple[str, ...], may_lack_hours: bool) -> str:
    if not any(cells) or any(map(code_in, cells)):
        return " ".join(dict.fromkeys(filter(None, cells)))
    first = cells[0] or ("0" if may_lack_hours and len(cells) == 3 else "?")
    return ":".join([first, *(_padded(cell) if cell else "?" for cell in cells[1:])])


def _padded(part: str) -> str:
    return part if part[1:2].isdigit() else f"0{part}"
