"""The races as iCalendar (RFC 5545)."""

from collections.abc import Callable, Iterable
from datetime import UTC, datetime, timedelta
from urllib.parse import urlsplit

import icalendar
from django.utils import timezone

from handicap.toolkit.wording import clock
from races.common.labels import race_title
from races.models import Race, Start

USUAL_LENGTH = timedelta(hours=2)


def calendar_feed(name: str, races: Iterable[Race], absolute: Callable[[str], str]) -> bytes:
    """A race without a start time takes the whole day."""
    calendar = icalendar.Calendar()
    for key, value in {"prodid": "-//Voorgift//NL", "version": "2.0", "x-wr-calname": name}.items():
        calendar.add(key, value)
    for race in races:
        starts, url = race.starts.all(), absolute(race.get_absolute_url())
        first = min((start.at.astimezone(UTC) for start in starts if start.at), default=None)
        fields = {
            "uid": f"race-{race.pk}@{urlsplit(url).hostname}",
            "dtstamp": timezone.now(),
            "dtstart": first or race.date,
            "dtend": first + USUAL_LENGTH if first else race.date + timedelta(days=1),
            "summary": f"{race.event}, {race_title(race)}",
            "location": race.event.venue,
            "description": "\n".join(f"{start.fleet}: {text}" for start in starts if (text := _about(start))),
            "url": url,
            "status": _status({start.state for start in starts}),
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


def _about(start: Start) -> str:
    return clock(start.at) if start.state == Start.State.SET else start.get_state_display()


def _universal_time() -> icalendar.Timezone:
    zone, standard = icalendar.Timezone(), icalendar.TimezoneStandard()
    zone.add("tzid", "UTC")
    standard.add("dtstart", datetime(1970, 1, 1))
    standard.add("tzoffsetfrom", timedelta(0))
    standard.add("tzoffsetto", timedelta(0))
    zone.add_component(standard)
    return zone
