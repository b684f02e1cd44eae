"""The races as iCalendar (RFC 5545)."""

from collections.abc import Callable, Iterable
from datetime import UTC, timedelta
from urllib.parse import urlsplit

import icalendar
from django.utils import timezone

from handicap.club.wording import clock
from races.models import Race, Start
from races.results.labels import race_title

USUAL_LENGTH = timedelta(hours=2)


def calendar_feed(name: str, races: Iterable[Race], absolute: Callable[[str], str]) -> bytes:
    """A race without a start time takes the whole day."""
    calendar = icalendar.Calendar()
    for key, value in {"prodid": "-//Voorgift//NL", "version": "2.0", "x-wr-calname": name}.items():
        calendar.add(key, value)
    for race in races:
        starts, url = race.starts.all(), absolute(race.get_absolute_url())
        first = min((start.at.astimezone(UTC) for start in starts if start.at), default=None)
        called_off = {start.state for start in starts} == {Start.State.ABANDONED}
        fields = {
            "uid": f"race-{race.pk}@{urlsplit(url).hostname}",
            "dtstamp": timezone.now(),
            "dtstart": first or race.date,
            "dtend": first + USUAL_LENGTH if first else race.date + timedelta(days=1),
            "summary": f"{race.event}, {race_title(race)}",
            "location": race.event.venue,
            "description": "\n".join(f"{start.fleet}: {clock(start.at)}" for start in starts if start.at),
            "url": url,
            "status": "CANCELLED" if called_off else "CONFIRMED",
        }
        item = icalendar.Event()
        for key, content in fields.items():
            if content:
                item.add(key, content)
        calendar.add_component(item)
    return bytes(calendar.to_ical())
