"""When an event's races were meant to start, before any postponement, recall or resail."""

from dataclasses import dataclass
from datetime import date, datetime

from handicap.club.models import Club
from handicap.messages import InputError
from handicap.scoring.clock import moment_on
from races.models import Event, Race, Start, Tap


@dataclass(frozen=True)
class AsPlanned:
    race: Race
    day: date
    starts: dict[int, datetime]  # by fleet, on the club's clock and without a zone


def races_as_planned(event: Event) -> list[AsPlanned]:
    zone = Club.current().zone
    # The line overwrites a start, but its first tap notes what stood there. The earliest is read last.
    taps = Tap.objects.filter(race__event=event, state=Tap.State.COUNTED, fleet__isnull=False)
    taps = taps.exclude(attempt__gt=1).reverse()
    before_the_line = {(r, f): seen for r, f, seen in taps.values_list("race", "fleet", "seen_time")}
    planned = []
    for race in event.races.prefetch_related("starts__void_attempts"):
        starts = {}
        for start in race.starts.all():
            key, at = (race.pk, start.fleet_id), _first_attempt(start)
            if key in before_the_line:
                at = before_the_line[key] or (at and at.replace(second=0, microsecond=0))
            if at:
                starts[start.fleet_id] = at.astimezone(zone).replace(tzinfo=None)
        # A resail takes the race to its own day.
        planned.append(AsPlanned(race, min([race.date, *(at.date() for at in starts.values())]), starts))
    return planned


def _first_attempt(start: Start) -> datetime | None:
    return min([start, *start.void_attempts.all()], key=lambda each: each.attempt).at


def on_the_clock(at: datetime, club: Club, field: str) -> datetime:
    """The instant at which the club's clock shows this, so that 19:00 stays 19:00 in summer time."""
    try:
        return moment_on(at.date(), at.time(), club.zone)
    except InputError:
        raise InputError(
            "The clock changes on %(day)s, so a start at %(time)s cannot be planned that night.",
            field=field,
            day=at.date(),
            time=f"{at:%H:%M}",
        ) from None
