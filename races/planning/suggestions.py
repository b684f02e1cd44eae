"""The name and the first day that a copy is offered."""

import re
from datetime import date, timedelta
from itertools import count

YEAR = re.compile(r"(?<!\d)((?:19|2[01])\d\d)(?:([-/–])(\d\d))?(?!\d)")
# A club that is a little late with its planning still means this season.
LATE = timedelta(weeks=8)
LONGEST_NAME = 100


def next_edition(name: str, first_day: date, today: date) -> tuple[str, date]:
    years = next(years for years in count(1) if _same_weekday(first_day, years) >= today - LATE)
    day = _same_weekday(first_day, years)

    def later(found: re.Match[str]) -> str:
        if abs(int(found[1]) - first_day.year) > 1:  # as in the cup of 1963
            return found[0]
        second = f"{found[2]}{(int(found[3]) + years) % 100:02}" if found[2] else ""  # as in 2025/26
        return f"{int(found[1]) + years}{second}"

    renamed = YEAR.sub(later, name)
    return renamed if renamed != name else f"{name[: LONGEST_NAME - 5]} {day.year}", day


def _same_weekday(day: date, years: int) -> date:
    """The one nearest to its anniversary."""
    anniversary = date(day.year + years, day.month, 1) + timedelta(days=day.day - 1)
    return anniversary + timedelta(days=(day.weekday() - anniversary.weekday() + 3) % 7 - 3)
