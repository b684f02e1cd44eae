"""Dates in a column that lack a year, or that a spreadsheet shows as a number."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta
from itertools import pairwise

from handicap.messages import InputError
from handicap.sheets.times import parse_date

DATE_COLUMNS = ("date", "measured_on", "valid_from", "valid_until")
SPREADSHEET_DAY_ZERO = date(1899, 12, 30)
LONGEST_GAP = timedelta(days=183)

_SERIAL = re.compile(r"([345][0-9]{4})(?:[.,]0+)?")  # 1982 to 2064
_YEAR = re.compile(r"\b20[0-9]{2}\b")


def days_from_numbers(texts: Iterable[str]) -> dict[str, date]:
    found = filter(None, map(_SERIAL.fullmatch, texts))
    return {serial[0]: SPREADSHEET_DAY_ZERO + timedelta(days=int(serial[1])) for serial in found}


def days_with_a_year(texts: set[str], caption: str) -> dict[str, date]:
    """The year is that of the other dates, or of the title, or else this one, as in a spreadsheet.

    Empty where the dates may run over New Year, since the year would then decide their order.
    """
    whole = {text: day for text in texts if (day := day_in(text))}
    years = {day.year for day in whole.values()} or set(map(int, _YEAR.findall(caption)))
    year, *others = years or {date.today().year}
    completed = {text: day for text in texts - whole.keys() if (day := day_in(f"{text}-{year}"))}
    days = sorted({*whole.values(), *completed.values()})
    is_one_season = all(later - earlier < LONGEST_GAP for earlier, later in pairwise(days))
    return completed if is_one_season and not others else {}


def day_in(text: str) -> date | None:
    with suppress(InputError):
        return parse_date(text)
    return None
