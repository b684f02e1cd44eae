"""One competitor's result in one race."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import UTC, date
from decimal import Decimal

from handicap.messages import InputError, Message, say
from handicap.scoring.checks import MOST_LAPS
from handicap.scoring.clock import ClockTime, elapsed_seconds, finish_moment, start_moment
from handicap.scoring.codes import KEEP_PLACE, PENALTIES, REDRESS, Code
from handicap.scoring.model import Finish, Penalty, Ruling, System
from handicap.scoring.systems import PER_MILE, fits, misfit
from handicap.sheets.numbers import parse_number, parse_whole
from handicap.sheets.sailwave.records import Fields, any_case
from handicap.sheets.sailwave.settings import Meaning, Settings
from handicap.sheets.sailwave.times import sailwave_clock, sailwave_seconds

# `rrestyp` says which fields count. The others can be left over from an earlier entry.
NOTHING, PLACE, ELAPSED, CODE, TIMES = "0", "1", "2", "3", "4"
LAPS = ("rlps", "rlaps")
ANY_DAY = date(2000, 1, 1)


@dataclass(frozen=True)
class Outcome:
    finish: Finish
    start: ClockTime | None
    finish_time: ClockTime | None


def start_time(starts: list[list[str]], competitor: Fields) -> str:
    return "".join(start_of(starts, competitor)[1:2])


def start_of(starts: list[list[str]], competitor: Fields) -> list[str]:
    """A start is "field^value^…|time|…". One that names no field is for everyone."""
    for start in (start for start in starts if len(start) > 1):
        words = start[0].split("^")
        pairs = [
            (name, value) for name, value in zip(words[::2], words[1::2], strict=False) if name.strip("=")
        ]
        if not pairs or any(
            any_case(competitor.get(name.lower(), "")) == any_case(value) for name, value in pairs
        ):
            return start
    return []


def laps_in(fields: Fields) -> int | None:
    for key in LAPS:
        with suppress(InputError):
            return min(parse_whole(fields.get(key, "")), MOST_LAPS)
    return None


def rating_of(fields: Fields, competitor: Fields, system: System) -> Decimal | None:
    with suppress(InputError):
        rating = parse_number(fields.get("rrat") or competitor.get("rating", ""))
        return rating if rating > 0 or system in PER_MILE else None
    return None


def read_outcome(
    fields: Fields,
    competitor: Fields,
    fleet_start: str,
    race_day: date | None,
    settings: Settings,
    notes: list[Message],
) -> Outcome | None:
    """A fault in one result is noted; it does not keep the series from opening."""
    kind = fields.get("rrestyp", NOTHING)
    if kind == NOTHING:
        return None
    meaning = _meaning(fields, settings, notes) if kind == CODE else None
    code, points = (meaning.code, meaning.points) if meaning else (None, None)
    start = finish = elapsed_s = position = rating = None
    if meaning and code is Code.RDG and not meaning.keeps_place:
        fields = {}
    if fields.get("rft") and kind in (TIMES, CODE):
        with _noting(notes):
            first, last = (
                sailwave_clock(t, settings.date_order)
                for t in (fields.get("rst") or fleet_start, fields["rft"])
            )
            started = start_moment(first.day or (last.day and (race_day or last.day)) or ANY_DAY, first, UTC)
            elapsed_s = elapsed_seconds(started, finish_moment(started, last, UTC))
            start, finish = first, last
    with _noting(notes):
        if elapsed_s is None and fields.get("rele") and kind != PLACE:
            elapsed_s = sailwave_seconds(fields["rele"])
        elif elapsed_s is None and fields.get("rrecpos") and (kind == PLACE or code in PENALTIES):
            position = parse_whole(fields["rrecpos"])
    if not (elapsed_s or position) and (code is None or code in PENALTIES):
        notes.append(say("She has no time that can be read, and is scored as DNF."))
        code, points, meaning = Code.DNF, None, None
    if elapsed_s and settings.system is not System.ARRIVAL:
        rating = rating_of(fields, competitor, settings.system)
        if rating is not None and not fits(rating, settings.system):
            notes.append(misfit(rating, settings.system))
        if rating is None and (code is None or code in KEEP_PLACE):
            notes.append(say("She has no rating for this race, and scores as DNF until she has one."))
    ruling = None
    if meaning and meaning.percent is not None:
        code, ruling = None, Ruling(penalties=(Penalty(meaning.code, percent=meaning.percent),))
    elif meaning and meaning.came_to_start is False and code in REDRESS and not (elapsed_s or position):
        ruling = Ruling(came_to_start=False)
    laps, own_code = laps_in(fields) if elapsed_s else None, meaning.own_code if meaning else None
    return Outcome(
        Finish(elapsed_s, rating, code, points, position, ruling, None, laps, own_code), start, finish
    )


@contextmanager
def _noting(notes: list[Message]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        notes.append(error.message)


def _meaning(fields: Fields, settings: Settings, notes: list[Message]) -> Meaning | None:
    """A code that cannot be worked out here keeps the points that Sailwave gave it."""
    meaning, stored = settings.meaning(fields.get("rcod") or "DNC"), None
    with suppress(InputError):
        stored = max(parse_number(fields.get("rpts", "")), Decimal(0))
    if meaning.lost and (stored is None or meaning.code is Code.DNE):
        notes.append(say("%(cause)s It is scored as %(code)s.", cause=meaning.lost, code=meaning.code))
        return meaning
    if meaning.lost:
        notes.append(say("%(cause)s She keeps the points that Sailwave stored, as RDG.", cause=meaning.lost))
    elif meaning.code is not Code.RDG or meaning.points is not None:
        return meaning
    if stored is not None:
        return replace(meaning, code=Code.RDG, points=stored)
    notes.append(say("A redress has no points in the file. The boat is scored on her time, or else as DNF."))
    return None if fields.get("rft") or fields.get("rele") else Meaning(Code.DNF)
