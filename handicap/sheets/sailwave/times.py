"""Times and dates in the forms that Sailwave takes: sailwave.com/elapsed-time and /start-time."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import date

from handicap.messages import InputError
from handicap.scoring.clock import ClockTime
from handicap.sheets.times import checked_elapsed, parse_clock, parse_date, parse_elapsed

SECONDS_FROM_THE_RIGHT = (1, 60, 3600, 86400)


def sailwave_seconds(text: str) -> int:
    """It reads from the right, and carries over: 57.66 is 58 minutes and 6 seconds, and 2555 is seconds."""
    parts = re.split("[-/.;:]", re.sub("[a-z ]", "", text.lower()))
    is_in_full = len(parts) == 1 and (len(parts[0]) == len("hhmmss") or not text.strip().isdigit())
    if is_in_full or len(parts) > 4 or not all(re.fullmatch("[0-9]{1,6}", part) for part in parts):
        return parse_elapsed(text)
    return checked_elapsed(
        sum(int(p) * s for p, s in zip(reversed(parts), SECONDS_FROM_THE_RIGHT, strict=False))
    )


def sailwave_clock(text: str, date_order: str) -> ClockTime:
    """A time, or "date@time"."""
    day, sign, time = text.rpartition("@")
    clock = parse_clock(time.replace("/", ":") if sign or " " not in time else time)
    return replace(clock, day=parse_date(_day_first(day.strip(), date_order))) if sign else clock


def _day_first(text: str, order: str) -> str:
    if not re.fullmatch(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}", text) or (len(text) > 4 and text[:4].isdigit()):
        return text
    parts = dict(zip(order, re.split("[-/.]", text), strict=True))
    return f"{parts['d']}-{parts['m']}-{parts['y']}"


def sailwave_day(written: str, date_order: str, year: int | None) -> date | None:
    """A race's date is free text, often without a year: "07-05-26", "May 6th", "6 mei"."""
    text = _day_first(written.strip(), date_order)
    for attempt in (text, f"{text} {year}", f"{text}-{year}"):
        with suppress(InputError):
            return parse_date(attempt)
    return None
