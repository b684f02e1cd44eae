"""Times of day, dates and elapsed times as people type them."""

import re
import unicodedata
from datetime import date, time, timedelta, timezone
from decimal import Decimal

from handicap.messages import InputError
from handicap.scoring.clock import LONGEST_RACE, ClockTime
from handicap.scoring.durations import written_duration
from handicap.sheets.numbers import shortened

EARLIEST_YEAR, LATEST_YEAR = 1900, 2200

_DATE = r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?[-/]\d\d?[-/]\d\d"
_CLOCK = re.compile(
    rf"(?:(?P<date>{_DATE})(?:t|,? ))?"
    r"(?P<clock>[\d:.,; hums-]+?)"
    r"(?: ?(?P<half>[ap])\.?m\.?| uur)?"
    r"(?P<offset>z|(?<=:\d\d:\d\d)[+-]\d\d:\d\d)?"
    r"(?: ?\(?\+(?P<days>\d\d?)d?\)?)?",
    re.ASCII,
)
_SEPARATED = re.compile(
    r"(\d{1,3}) ?[:.,; hu-] ?(\d\d?)(?: ?[:.,; m-] ?(\d\d?)(?:[.,]0+)? ?s?| ?m)?", re.ASCII
)
_COMPACT = re.compile(r"(\d\d?)(\d\d)(\d\d)|(\d\d?)(\d\d)", re.ASCII)
_NAMED_MONTH = re.compile(r"(\d\d?)(?:st|nd|rd|th)?[ -]([a-z]{3})[a-z]*[.,]?[ -]", re.ASCII)
_MONTH_FIRST = re.compile(r"([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? ", re.ASCII)
WEEKDAY = r"(?:[a-z]{3,6}da[gy]|ma|di|wo|do|vr|za|zo|mon|tue|wed|thu|fri|sat|sun)[.,]? "
_FRACTION = re.compile(r"(.*\d[:.]\d\d[:.]\d\d)[.,](\d{1,6})", re.ASCII)
# A time cell that was formatted as a number.
_DAY_FRACTION = re.compile(r"0[.,]\d{5,}", re.ASCII)
_MONTHS = {
    **dict(zip(("jan", "feb", "mar", "apr", "may", "jun"), range(1, 7), strict=True)),
    **dict(zip(("jul", "aug", "sep", "oct", "nov", "dec"), range(7, 13), strict=True)),
    **{"maa": 3, "mrt": 3, "mei": 5, "okt": 10},
}
_WITH_DAYS = re.compile(r"(\d\d?) ?(?:d|days?|dag|dagen),? ?(.+)", re.ASCII)


def parse_clock(text: str) -> ClockTime:
    """192000, 19.20.00, 19:20:00 or 7:20:00 pm, perhaps after a date or before "+1" for the next day."""
    found = _CLOCK.fullmatch(_plain(text))
    if found and re.fullmatch(r"\d\d?[.,]\d", found["clock"]):
        raise InputError(
            '"%(text)s" may be a time that lost a zero in a spreadsheet. Write it as 14:30:00.', text=text
        )
    parts = found and _split(found["clock"])
    if not found or not parts:
        raise InputError(
            '"%(text)s" is not a time. Write it as 19:20:05, 19.20.05 or 192005.', text=shortened(text)
        )
    hours, minutes, seconds = parts
    _check_sixty(text, minutes, seconds)
    if hours > (12 if found["half"] else 23):
        raise InputError('"%(text)s" is not a time of day: the hour is too high.', text=text)
    if found["half"]:
        hours = hours % 12 + (12 if found["half"] == "p" else 0)
    return ClockTime(
        time(hours, minutes, seconds or 0, tzinfo=_offset(found["offset"], text)),
        day=parse_date(found["date"]) if found["date"] else None,
        days_later=int(found["days"]) if found["days"] else None,
        has_seconds=seconds is not None,
    )


def without_fraction(text: str) -> tuple[str, Decimal]:
    """The hours, minutes and seconds of "15:20:05.4", and the part of a second after them."""
    found = _FRACTION.fullmatch(text)
    return (found[1], Decimal(f"0.{found[2]}")) if found else (text, Decimal(0))


def parse_elapsed(text: str) -> int:
    plain = _plain(text)
    with_days = _WITH_DAYS.fullmatch(plain)
    parts = _split(with_days[2] if with_days else plain)
    if not parts:
        raise InputError('"%(text)s" is not an elapsed time. Write it as 1:05:30.', text=shortened(text))
    hours, minutes, seconds = parts
    if seconds is None:
        raise InputError(
            '"%(text)s" could be hours and minutes, or minutes and seconds. Write all three, as in 1:05:30.',
            text=text,
        )
    _check_sixty(text, minutes, seconds)
    days = int(with_days[1]) if with_days else 0
    return checked_elapsed(((days * 24 + hours) * 60 + minutes) * 60 + seconds)


def checked_elapsed(seconds: int) -> int:
    if not 0 < seconds <= LONGEST_RACE.total_seconds():
        raise InputError(
            "An elapsed time must be above zero and at most %(days)s days.", days=LONGEST_RACE.days
        )
    return seconds


def parse_date(text: str) -> date:
    """Year first, or day first as in the Netherlands."""
    found = re.fullmatch(rf"({_DATE})(?:[t ]0?0:00(?::00)?)?", _plain(text), re.ASCII)
    if found:
        parts = re.split("[-/.]", found[1])
        year, month, day = map(int, parts if len(parts[0]) == 4 else reversed(parts))
        year += 2000 if year < 100 else 0
        try:
            if EARLIEST_YEAR <= year <= LATEST_YEAR:
                return date(year, month, day)
        except ValueError:
            pass
    raise InputError(
        '"%(text)s" is not a date. Write the day first (31-05-2026) or the year first (2026-05-31).',
        text=shortened(text),
    )


def parse_added_seconds(text: str) -> int:
    """Seconds, m:ss or h:mm:ss. A minus sign takes time off."""
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").strip().removeprefix("'")
    found = re.fullmatch(r"([+-]?) ?([0-9]{1,6}(?::[0-5][0-9]){0,2})(?:[.,]0)? ?s?", plain)
    if not found:
        raise InputError(
            '"%(text)s" is not a number of seconds. Write 90 or 1:30, with a minus sign to take time off.',
            text=shortened(text),
        )
    seconds: int = sum(int(part) * 60**power for power, part in enumerate(reversed(found[2].split(":"))))
    return -seconds if found[1] == "-" else seconds


def _plain(text: str) -> str:
    plain = " ".join(unicodedata.normalize("NFKC", text[:100]).lower().split()).removeprefix("'")
    if _DAY_FRACTION.fullmatch(plain):
        return written_duration(round(float(plain.replace(",", ".")) * 86400))
    plain = re.sub(f"^{WEEKDAY}", "", plain)
    plain = _MONTH_FIRST.sub(r"\2 \1 ", plain, 1) if plain[:3] in _MONTHS else plain
    named = _NAMED_MONTH.match(plain)
    if named and named[2] in _MONTHS:
        return f"{named[1]}-{_MONTHS[named[2]]}-{plain[named.end() :]}"
    return plain


def _split(text: str) -> tuple[int, int, int | None] | None:
    found = _SEPARATED.fullmatch(text) or _COMPACT.fullmatch(text)
    if not found:
        return None
    hours, minutes, *seconds = (int(part) for part in found.groups() if part is not None)
    return hours, minutes, seconds[0] if seconds else None


def _check_sixty(text: str, minutes: int, seconds: int | None) -> None:
    if max(minutes, seconds or 0) > 59:
        raise InputError('"%(text)s" is not a time: minutes and seconds go up to 59.', text=text)


def _offset(written: str | None, text: str) -> timezone | None:
    if not written:
        return None
    hours, minutes = (0, 0) if written == "z" else map(int, written[1:].split(":"))
    if hours > 14 or minutes > 59:
        raise InputError('"%(text)s" has an impossible offset from UTC.', text=text)
    return timezone(timedelta(hours=hours, minutes=minutes) * (-1 if written[0] == "-" else 1))
