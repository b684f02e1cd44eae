"""What the copy of an event will hold, worked out without writing."""

from copy import deepcopy
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, TypeVar

from django.db import models

from handicap.club.models import Club
from handicap.messages import InputError, Message, say
from handicap.sheets.times import LATEST_YEAR
from measurement.models import Boat
from races.models import Entry, Event, Fleet, Race, Start
from races.planning.as_planned import on_the_clock, races_as_planned
from races.planning.owners import with_another_owner
from races.planning.suggestions import YEAR

Record = TypeVar("Record", bound=models.Model)

NAMED_BOATS = 12

# Every other field comes along, so a new setting is copied without anyone having to think of it.
LEFT_BEHIND: dict[type[models.Model], set[str]] = {
    Event: {"source_digest", "import_report", "takes_entries", "entries_close_on"},
    Fleet: {"mark", "carries_over_from"},
    Race: {
        *("mark", "wind_force", "wind_direction", "wind_band", "water", "current_speed"),
        *("counts_unfinished", "rule_version", "is_closed", "is_published"),
    },
    Start: {
        *("attempt", "at", "state", "is_shortened", "shortened_at", "distance_nm"),
        *("has_results", "is_closed", "is_final"),
    },
    Entry: {"mark", "earlier_fleets", "earlier_names", "withdrawn_from", "ratings", "takes_highest_tcf"},
}


def taken_from(record: models.Model) -> dict[str, Any]:
    left = LEFT_BEHIND[type(record)]
    fields = (field for field in record._meta.fields if not field.primary_key and field.name not in left)
    return {field.attname: deepcopy(field.value_from_object(record)) for field in fields}


def copy_of(record: Record, **changes: Any) -> Record:
    """Unsaved."""
    return type(record)(**taken_from(record) | changes)


@dataclass(frozen=True)
class MovedRace:
    old: Race
    day: date
    starts: dict[int, datetime]  # by the old fleet


def moved_races(event: Event, first_date: date) -> list[MovedRace]:
    """They keep their days apart and their clock times."""
    planned, club = races_as_planned(event), Club.current()
    if not planned:
        return []
    shift = first_date - min(each.day for each in planned)
    if (max(each.day for each in planned) + shift).year >= LATEST_YEAR:
        raise InputError("Check the year.", field="first_date")
    return [
        MovedRace(
            each.race,
            each.day + shift,
            {pk: on_the_clock(at + shift, club, "first_date") for pk, at in each.starts.items()},
        )
        for each in planned
    ]


def event_remarks(event: Event, old: Event) -> list[Message]:
    remarks = []
    if event.races_by_number:
        remarks.append(say("The races came from a file without dates. Check the date of each."))
    if YEAR.search(event.description):
        remarks.append(say("The description names a year. It is copied as it is."))
    if old.notices.exists():
        remarks.append(say("The notice board is not copied. It stays with the old event."))
    return remarks


def returning_entries(event: Event, given_ratings: bool = False) -> tuple[list[Entry], list[Message]]:
    """The old entries as they should return, and what the committee must know. None of it is saved."""
    entries = event.loaded_entries()
    gone = [entry for entry in entries if not entry.boat.is_active]
    entries = [entry for entry in entries if entry.boat.is_active]
    sold = with_another_owner(entries)
    for entry in sold:
        entry.helm = entry.club = ""  # `save_entry` fills them in from the register
    with_plan = Boat.objects.filter(pk__in=[entry.boat_id for entry in entries if entry.sail_plan])
    plans = {b.pk: b.sail_plans() for b in with_plan.prefetch_related("measurements", "declared_ratings")}
    replanned = [e for e in entries if e.sail_plan and e.sail_plan not in plans[e.boat_id]]
    for entry in replanned:
        entry.sail_plan = ""
    given = [entry for entry in entries if (entry.ratings and not given_ratings) or entry.takes_highest_tcf]
    moved = [entry for entry in entries if entry.earlier_fleets]
    left = [entry for entry in entries if entry.withdrawn_from]
    remarks = (
        say("Left out, as they no longer race here: %(boats)s.", boats=named(gone)),
        say("Another owner, so the helm and club come from the register: %(boats)s.", boats=named(sold)),
        say(
            "Entered with the usual sails, as the other sail plan is gone: %(boats)s.", boats=named(replanned)
        ),
        say("A rating that held only for the old event stays behind: %(boats)s.", boats=named(given)),
        say("Changed fleet last time, and entered in the later one: %(boats)s.", boats=named(moved)),
        say("Withdrew last time, and entered again: %(boats)s.", boats=named(left)),
    )
    return entries, [remark for remark in remarks if remark.values["boats"]]


def named(entries: list[Entry]) -> str:
    names = ", ".join(str(entry.boat) for entry in entries[:NAMED_BOATS])
    return f"{names} (+{len(entries) - NAMED_BOATS})" if len(entries) > NAMED_BOATS else names
