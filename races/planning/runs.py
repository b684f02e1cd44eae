"""A run of races, worked out without writing: the preview and the saved races come from the same plan."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from hashlib import sha256

from handicap.club.models import Club
from handicap.messages import InputError
from handicap.sheets.times import LATEST_YEAR
from races.models import Event
from races.planning.as_planned import on_the_clock, races_as_planned

MOST_RACES, MOST_A_DAY, HIGHEST_NUMBER = 60, 10, 999


@dataclass(frozen=True)
class Run:
    first_date: date
    days: int
    days_apart: int = 7
    races_a_day: int = 1
    minutes_apart: int | None = None
    starts: dict[int, time] = field(default_factory=dict)  # of each day's first race, by fleet
    time_limit_minutes: int | None = None
    window_minutes: int | None = None
    on_laps: Collection[int] = ()  # fleets


@dataclass(frozen=True)
class Slot:
    """A place in the run, which becomes a race if it has a number."""

    key: str
    day: date
    starts: dict[int, datetime]
    number: int | None
    exists: bool  # the event has this very race already
    shares_day: bool  # with a race that the event has


def slots_of(event: Event, run: Run, skipped: Collection[str] = ()) -> list[Slot]:
    _check(run)
    club, present = Club.current(), races_as_planned(event)
    taken = Counter((each.day, min(each.starts.values(), default=None)) for each in present)
    busy_days = {each.race.date for each in present}
    number, slots = max((each.race.number for each in present), default=0), []
    for day in (run.first_date + timedelta(days=run.days_apart * step) for step in range(run.days)):
        for turn in range(run.races_a_day):
            key, clock = f"{day}-{turn + 1}", _sequence(run, day, turn)
            moment = day, min(clock.values(), default=None)
            exists = taken[moment] > 0
            taken[moment] -= 1
            if exists or key in skipped:
                slots.append(Slot(key, day, {}, None, exists, day in busy_days))
                continue
            number += 1
            starts = {pk: on_the_clock(at, club, f"start_{pk}") for pk, at in clock.items()}
            slots.append(Slot(key, day, starts, number, False, day in busy_days))
    if number > HIGHEST_NUMBER:
        raise InputError("Race numbers go up to %(most)s.", field="days", most=HIGHEST_NUMBER)
    return slots


def _check(run: Run) -> None:
    if run.days * run.races_a_day > MOST_RACES:
        raise InputError(
            "That makes %(count)s races. Add at most %(most)s at a time.",
            field="days",
            count=run.days * run.races_a_day,
            most=MOST_RACES,
        )
    if (run.first_date + timedelta(days=run.days_apart * (run.days - 1))).year >= LATEST_YEAR:
        raise InputError("Check the year.", field="first_date")
    if run.races_a_day > 1 and run.starts and not run.minutes_apart:
        raise InputError("With several races a day, give the time between them.", field="minutes_apart")


def _sequence(run: Run, day: date, turn: int) -> dict[int, datetime]:
    later = timedelta(minutes=turn * (run.minutes_apart or 0))
    clock = {pk: datetime.combine(day, start) + later for pk, start in run.starts.items()}
    if any(at.date() != day for at in clock.values()):
        raise InputError("The last race of the day would start after midnight.", field="minutes_apart")
    return clock


def gaps_in(slots: Sequence[Slot]) -> set[str]:
    """Between races that are planned already: most likely the holidays of that earlier run."""
    planned = [index for index, slot in enumerate(slots) if slot.exists]
    return {slot.key for slot in slots[planned[0] : planned[-1]] if not slot.exists} if planned else set()


def digest_of(slots: Sequence[Slot]) -> str:
    shown = [(slot.number, slot.day, sorted(slot.starts.items())) for slot in slots if slot.number]
    return sha256(repr(shown).encode()).hexdigest()[:16]
