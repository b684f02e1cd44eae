"""The protest time limit. Each fleet sails a race of its own, so each has its own limit (RRS 60.3(b))."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import QuerySet
from django.utils import timezone

from races.models import Entry, Event, Finish, Race, Start
from races.models.events import fleet_in_race
from races.models.hearings import Case

BOARD_DAYS = timedelta(days=8)  # the event's minutes add up to a week at most


@dataclass(frozen=True)
class Limit:
    start: Start
    at: datetime | None  # None while boats are racing, or if no times were taken
    minutes: int


def loaded_starts(**conditions: object) -> QuerySet[Start]:
    starts = Start.objects.filter(**conditions).select_related("race", "fleet", "stated_limit")
    return starts.order_by("race__number", "fleet")


def has_begun(start: Start) -> bool:
    """Also if it was called off or is to be resailed: that can be a reason to ask for redress."""
    return start.is_sailed or start.attempt > 1 or min(start.day, start.race.date) <= timezone.localdate()


def stated_at(start: Start) -> datetime | None:
    """It lapses with a resail, and when the start is postponed beyond it."""
    stated = getattr(start, "stated_limit", None)
    if stated is None or stated.attempt != start.attempt or (start.at and stated.at <= start.at):
        return None
    at: datetime = stated.at
    return at


def limits_of(event: Event, starts: Sequence[Start]) -> list[Limit]:
    last = _last_finishes([start for start in starts if start.is_closed and start.is_under_way])
    allowed = timedelta(minutes=event.protest_minutes)
    ends = {pk: finished_at + allowed for pk, finished_at in last.items()}
    return [Limit(start, stated_at(start) or ends.get(start.pk), event.protest_minutes) for start in starts]


def _last_finishes(starts: Sequence[Start]) -> dict[int, datetime]:
    """By start. A boat that is disqualified or retires afterwards has still finished."""
    by_fleet = {(start.race_id, start.fleet_id): start for start in starts}
    numbers = {start.race_id: start.race.number for start in starts}
    timed = Finish.objects.filter(race__in=numbers).exclude(finished_at=None, elapsed_s=None)
    times = defaultdict(list)
    for race_pk, fleet_pk, earlier, finished_at, elapsed_s in timed.values_list(
        "race", "entry__fleet", "entry__earlier_fleets", "finished_at", "elapsed_s"
    ):
        start = by_fleet.get((race_pk, fleet_in_race(fleet_pk, earlier, numbers[race_pk])))
        if start and finished_at:
            times[start.pk].append(finished_at)
        elif start and start.at and elapsed_s:
            times[start.pk].append(start.at + timedelta(seconds=elapsed_s))
    return {pk: max(own) for pk, own in times.items()}


def limits_to_show(event: Event, starts: Iterable[Start]) -> list[Limit]:
    """Of the fleets that have started, or for which one is stated."""
    now = timezone.now()
    started = [
        start
        for start in starts
        if stated_at(start) or (start.is_under_way and (start.is_sailed or (start.at and start.at <= now)))
    ]
    # A fleet without boats is complete from the outset.
    return limits_of(event, [start for start in started if start.has_results or not _is_empty(start)])


def _is_empty(start: Start) -> bool:
    return start.is_closed and not stated_at(start)


def limits_on_board(event: Event) -> list[Limit]:
    """Those of the last day that was sailed, and any that have not expired."""
    starts, now = list(loaded_starts(race__event=event)), timezone.now()
    recent = timezone.localdate() - BOARD_DAYS
    last_day = max((start.day for start in starts if start.is_sailed and start.is_under_way), default=None)
    near = [start for start in starts if start.day == last_day or start.day >= recent or stated_at(start)]
    return [
        limit
        for limit in limits_to_show(event, near)
        if limit.start.day in (last_day, timezone.localdate()) or (limit.at and limit.at > now)
    ]


def start_of(race: Race, entry: Entry, starts: Iterable[Start]) -> Start:
    fleet_pk = entry.fleet_in(race.number)
    return next(start for start in starts if (start.race_id, start.fleet_id) == (race.pk, fleet_pk))


def timed_boat_pk(case: Case) -> int | None:
    """The boat whose fleet's limit holds."""
    return case.against_id if case.is_by_committee else case.boat_id


def is_of_earlier_attempt(case: Case, start: Start) -> bool:
    return start.attempt > 1 and (case.received_at < start.at if start.at else not start.has_results)


def limit_for(case: Case, now: Limit | None) -> datetime | None:
    """A scoring inquiry has none (90.3(c)). What was in time when it came is never made late afterwards."""
    if case.kind == Case.Kind.INQUIRY:
        return None
    current = now.at if now and not is_of_earlier_attempt(case, now.start) else None
    return max(filter(None, (case.limit_at_receipt, current)), default=None)


def current_limit(case: Case) -> datetime | None:
    entry = case.event.entries.filter(boat=timed_boat_pk(case)).first()
    if entry is None:
        return None
    start = start_of(case.race, entry, loaded_starts(race=case.race))
    return None if is_of_earlier_attempt(case, start) else limits_of(case.event, [start])[0].at
