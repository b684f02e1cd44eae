"""The races as iCalendar (RFC 5545)."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from urllib.parse import urlsplit

import icalendar
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.toolkit.wording import clock
from races.common.labels import race_title
from races.models import Race, Start

USUAL_LENGTH = timedelta(hours=2)


@dataclass(frozen=True)
class Appointment:
    key: str  # stays the same when the race is moved, so that a calendar moves it too
    race: Race
    day: date
    at: datetime | None
    title: str
    lines: list[str]
    status: str

    @classmethod
    def of_race(cls, race: Race) -> "Appointment":
        starts = race.starts.all()
        return cls(
            key=f"race-{race.pk}",
            race=race,
            day=race.date,
            at=min((start.at for start in starts if start.at), default=None),
            title=f"{race.event}, {race_title(race)}",
            lines=[f"{start.fleet}: {text}" for start in starts if (text := _about(start, start.at))],
            status=_status({start.state for start in starts}),
        )

    @classmethod
    def of_start(cls, start: Start, at: datetime | None, whose: str) -> "Appointment":
        """For one boat, who starts `at`. Few calendars show a status, so the title says it too."""
        race, about = start.race, _about(start, at) or _("No start time yet")
        title = f"{race.event}, {race_title(race)}"
        is_set = start.state == Start.State.SET
        return cls(
            key=f"race-{race.pk}-{whose}",
            race=race,
            day=start.day,
            at=at,
            title=title if is_set else f"{about}: {title}",
            lines=[f"{start.fleet}: {about}"],
            status=_status({start.state}),
        )


def calendar_feed(name: str, appointments: Iterable[Appointment], absolute: Callable[[str], str]) -> bytes:
    """One without a start time takes the whole day."""
    calendar = icalendar.Calendar()
    for key, value in {"prodid": "-//Voorgift//NL", "version": "2.0", "x-wr-calname": name}.items():
        calendar.add(key, value)
    for each in appointments:
        url, at = absolute(each.race.get_absolute_url()), each.at and each.at.astimezone(UTC)
        fields = {
            "uid": f"{each.key}@{urlsplit(url).hostname}",
            "dtstamp": timezone.now(),
            "dtstart": at or each.day,
            "dtend": at + USUAL_LENGTH if at else each.day + timedelta(days=1),
            "summary": each.title,
            "location": each.race.event.venue,
            "description": "\n".join(each.lines),
            "url": url,
            "status": each.status,
        }
        item = icalendar.Event()
        for key, content in fields.items():
            if content:
                item.add(key, content)
        calendar.add_component(item)
    if not calendar.subcomponents:  # section 3.6 asks for at least one component
        calendar.add_component(_universal_time())
    return bytes(calendar.to_ical())


def _status(states: set[str]) -> str:
    if states == {Start.State.ABANDONED}:
        return "CANCELLED"
    return "TENTATIVE" if states & {Start.State.POSTPONED, Start.State.RECALLED} else "CONFIRMED"


def _about(start: Start, at: datetime | None) -> str:
    return clock(at) if start.state == Start.State.SET else start.get_state_display()


def _universal_time() -> icalendar.Timezone:
    zone, standard = icalendar.Timezone(), icalendar.TimezoneStandard()
    zone.add("tzid", "UTC")
    standard.add("dtstart", datetime(1970, 1, 1))
    standard.add("tzoffsetfrom", timedelta(0))
    standard.add("tzoffsetto", timedelta(0))
    zone.add_component(standard)
    return zone
