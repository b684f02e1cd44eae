"""From the times on a finish sheet to elapsed seconds, over midnight and clock changes."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo

from handicap.messages import InputError

# Past this, a finish "before" the start is likelier a slip or a 12-hour clock than a night's sailing.
LONGEST_UNDATED_NIGHT = timedelta(hours=12)
LONGEST_RACE = timedelta(days=30)


@dataclass(frozen=True, slots=True)
class ClockTime:
    """A time as written. `time` carries a UTC offset only if one was written."""

    time: time
    day: date | None = None
    days_later: int | None = None
    has_seconds: bool = True


def moment_on(day: date, clock: time, zone: tzinfo, field: str = "") -> datetime:
    """The instant, in UTC, at which the clock showed this time."""
    if clock.tzinfo is not None:
        return datetime.combine(day, clock).astimezone(UTC)
    local = datetime.combine(day, clock, zone)
    summer, winter = local.replace(fold=0).astimezone(UTC), local.replace(fold=1).astimezone(UTC)
    if summer > winter:
        raise InputError(
            "%(time)s did not exist on that day: the clock went forward.", field=field, time=clock.isoformat()
        )
    if summer < winter:
        raise InputError(
            "%(time)s came twice on that day: the clock went back. Write %(first)s for the first "
            "or %(second)s for the second.",
            field=field,
            time=clock.isoformat(),
            first=local.replace(fold=0).isoformat()[11:],
            second=local.replace(fold=1).isoformat()[11:],
        )
    return summer


def start_moment(race_day: date, start: ClockTime, zone: tzinfo) -> datetime:
    day = start.day or race_day + timedelta(days=start.days_later or 0)
    return moment_on(day, start.time, zone, "start")


def finish_moment(start: datetime, finish: ClockTime, zone: tzinfo) -> datetime:
    local_start = start.astimezone(zone)
    day = finish.day or local_start.date() + timedelta(days=finish.days_later or 0)
    if finish.day is None and finish.days_later is None:
        on_the_clock = datetime.combine(day, finish.time.replace(tzinfo=None))
        behind = local_start.replace(tzinfo=None) - on_the_clock
        if timedelta(days=1) - behind <= LONGEST_UNDATED_NIGHT:
            day += timedelta(days=1)
    moment = moment_on(day, finish.time, zone, "finish")
    check_after_start(start, moment, zone)
    return moment


def check_after_start(start: datetime, finish: datetime, zone: tzinfo) -> None:
    if elapsed_seconds(start, finish) <= 0:
        raise InputError(
            "The finish at %(finish)s is not after the start at %(start)s. "
            'If she finished on the next day, write "%(finish)s +1" or add the date.',
            field="finish",
            finish=f"{finish.astimezone(zone):%H:%M:%S}",
            start=f"{start.astimezone(zone):%H:%M:%S}",
        )
    if finish - start > LONGEST_RACE:
        raise InputError(
            "This finish is more than %(days)s days after the start. Check the date.",
            field="finish",
            days=LONGEST_RACE.days,
        )


def elapsed_seconds(start: datetime, finish: datetime) -> int:
    # Python subtracts wall-clock times where both are in one zone.
    return (finish.astimezone(UTC) - start.astimezone(UTC)) // timedelta(seconds=1)


def written_finish(start: datetime, finish: datetime, zone: tzinfo) -> str:
    """The shortest spelling that reads back as the same instant."""
    local = finish.astimezone(zone)
    repeated = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
    clock = local.isoformat(timespec="seconds")[11:] if repeated else f"{local:%H:%M:%S}"
    days = (local.date() - start.astimezone(zone).date()).days
    if days < 0:
        return f"{local:%Y-%m-%d} {clock}"
    return f"{clock} +{days}" if days else clock
