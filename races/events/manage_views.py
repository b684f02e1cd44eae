"""The committee's page of an event."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from handicap.club.access.guards import requires
from handicap.club.imports.taking_back import imports_shown
from handicap.club.permissions import Permission
from races.common.finding import find_event, listed_races
from races.events.carried_from import broken_carry_overs
from races.events.next_step import When, next_steps
from races.publishing.outcome import outcome_of
from races.ratings.book import RatingBook
from races.ratings.other_system import likelier_systems
from races.ratings.replaced import outdated_races
from races.ratings.versions import mixed_versions
from races.results.shown import publishable_starts


@requires(Permission.RUN_RACES)
def manage(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    races = list(listed_races(event.races.all()))
    day = event.next_race_day()
    entries = event.loaded_entries()
    book = RatingBook(event, entries)
    fleets = [
        (
            fleet,
            [(entry, book.coming(entry, fleet)) for entry in entries if fleet.includes(entry)],
        )
        for fleet in event.fleets.select_related("carries_over_from__event")
    ]
    (step,), has_changes = next_steps([event]), outcome_of(event, book=book).has_changes
    to_publish = has_changes or publishable_starts().filter(race__event=event).exists()
    context = {
        "event": event,
        "step": None if has_changes and step.when is When.OVER else step,
        "races": races,
        "fleets": fleets,
        "outdated": [
            *likelier_systems(book.fleets, book, day),
            *outdated_races(races, book),
            *broken_carry_overs(fleet for fleet, _own in fleets),
        ],
        "mixed": mixed_versions({fleet: [rating for _entry, rating in own] for fleet, own in fleets}),
        "day": day,
        "has_entries": bool(entries),
        "has_unsailed": any(not any(s.has_results for s in race.starts.all()) for race in races),
        "imports": imports_shown(request),
        "to_publish": to_publish and step.name != "publish",
        "has_changes": has_changes,
    }
    return render(request, "races/events/manage.html", context)
