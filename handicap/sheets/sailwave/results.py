"""One competitor's result in one race."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, date
from decimal import Decimal

from handicap.messages import InputError, Message, say
from handicap.scoring.clock import ClockTime, elapsed_seconds, finish_moment, start_moment
from handicap.scoring.codes import KEEP_PLACE, PENALTIES, Code
from handicap.scoring.model import Finish, System
from handicap.sheets.numbers import parse_number, parse_whole
from handicap.sheets.sailwave.records import Fields
from handicap.sheets.sailwave.settings import Settings
from handicap.sheets.times import checked_elapsed, parse_clock, parse_elapsed

# `rrestyp` says which fields count. The others can be left over from an earlier entry.
NOTHING, PLACE, ELAPSED, CODE, TIMES = "0", "1", "2", "3", "4"
KNOWN_KEYS = {
    *("rrestyp", "rft", "rst", "rele", "rrecpos", "rcod", "rrat", "rrset", "srat"),
    *("rcor", "rpts", "rpos", "rdisc", "rewin", "rrwin"),
}
ANY_DAY = date(2000, 1, 1)


@dataclass(frozen=True)
class Outcome:
    finish: Finish
    start: ClockTime | None
    finish_time: ClockTime | None


def start_time(starts: list[list[str]], competitor: Fields) -> str:
    """A start is "field^value^…|time|…". One that names no field is for everyone."""
    for selection, time, *_rest in (start for start in starts if len(start) > 1):
        words = selection.split("^")
        pairs = [
            (name, value) for name, value in zip(words[::2], words[1::2], strict=False) if name.strip("=")
        ]
        if not pairs or any(competitor.get(name.lower()) == value for name, value in pairs):
            return time
    return ""


def read_outcome(
    fields: Fields, competitor: Fields, fleet_start: str, settings: Settings, notes: list[Message]
) -> Outcome | None:
    """A fault in one result is noted; it does not keep the series from opening."""
    kind = fields.get("rrestyp", NOTHING)
    if kind == NOTHING:
        return None
    code, points = _code(fields, settings, notes) if kind == CODE else (None, None)
    start = finish = elapsed_s = position = rating = None
    if fields.get("rft") and kind in (TIMES, CODE):
        with _noting(notes):
            times = parse_clock(fields.get("rst") or fleet_start), parse_clock(fields["rft"])
            started = start_moment(times[0].day or ANY_DAY, times[0], UTC)
            elapsed_s = elapsed_seconds(started, finish_moment(started, times[1], UTC))
            start, finish = times
    with _noting(notes):
        if elapsed_s is None and fields.get("rele") and kind != PLACE:
            elapsed_s = sailwave_seconds(fields["rele"])
        elif elapsed_s is None and fields.get("rrecpos") and (kind == PLACE or code in PENALTIES):
            position = parse_whole(fields["rrecpos"])
    if not (elapsed_s or position) and (code is None or code in PENALTIES):
        notes.append(say("She has no time that can be read, and is scored as DNF."))
        code, points = Code.DNF, None
    if elapsed_s and settings.system is not System.ARRIVAL:
        with suppress(InputError):
            rating = max(parse_number(fields.get("rrat") or competitor.get("rating", "")), Decimal(0)) or None
        if rating is None and (code is None or code in KEEP_PLACE):
            notes.append(say("She has no rating for this race, and scores as DNF until she has one."))
    return Outcome(Finish(elapsed_s, rating, code, points, position), start, finish)


@contextmanager
def _noting(notes: list[Message]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        notes.append(error.message)


def _code(fields: Fields, settings: Settings, notes: list[Message]) -> tuple[Code | None, Decimal | None]:
    meaning = settings.meaning(fields.get("rcod") or "DNC")
    notes += [meaning.note] if meaning.note else []
    if meaning.code is not Code.RDG or meaning.points is not None:
        return meaning.code, meaning.points
    with suppress(InputError):
        return Code.RDG, parse_number(fields.get("rpts", ""))
    notes.append(say("A redress has no points in the file. The boat is scored on her time, or else as DNF."))
    return None if fields.get("rft") or fields.get("rele") else Code.DNF, None


def sailwave_seconds(text: str) -> int:
    """Sailwave reads an elapsed time from the right, and carries over: 57.66 is 58 minutes and 6 seconds."""
    if not re.fullmatch(r"[0-9]{1,3}([.:][0-9]{1,2}){1,2}", text):
        return parse_elapsed(text)
    return checked_elapsed(sum(int(part) * 60**i for i, part in enumerate(reversed(re.split("[.:]", text)))))
