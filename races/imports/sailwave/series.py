"""Importing a series, and comparing what is then stored with Sailwave's own results."""

from hashlib import sha256

import msgspec
from django.db.models import QuerySet
from django.db.models.fields.json import KT

from handicap.club.jobs.progress import Progress, unwatched
from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError, say
from handicap.sheets.sailwave.compare import Disagreement, compare_boat
from handicap.sheets.sailwave.records import Records
from handicap.sheets.sailwave.series import read_sailwave
from handicap.text import squeezed
from races.events.operations import create_event
from races.imports.sailwave.entries import Entrant, Fleets, Sailor, sailors_of, take_fleets
from races.imports.sailwave.races import take_races
from races.imports.sailwave.report import Report, Work
from races.models import Event
from races.models.order import races_as_sailed
from races.results.build import build_results


def imported_from(content: bytes) -> Event | None:
    return Event.objects.filter(source_digest=sha256(content).hexdigest()).first()


def from_sailwave() -> QuerySet[Event]:
    return Event.objects.exclude(source_digest="")


def earlier_save_of(records: Records) -> Event | None:
    """A club reuses a file for next year, so only its titles can tell. A nameless series has none."""
    wanted = _series_name(records)
    named = from_sailwave().values_list("pk", "name", "venue", KT("import_report__series_name"))
    found = (pk for pk, name, venue, stored in named if (stored or _joined(name, venue)) == wanted)
    return from_sailwave().filter(pk=next(found, 0)).first() if records.series.get("event") else None


def _series_name(records: Records) -> str:
    return _joined(records.series.get("event", "")[:100], records.series.get("venue", "")[:100])


def _joined(name: str, venue: str) -> str:
    return f"{squeezed(name)}/{squeezed(venue)}"


@operation(Permission.RUN_RACES)
def import_sailwave(
    actor: User, content: bytes, progress: Progress = unwatched, into: Event | None = None
) -> Work:
    """A new event stays out of public view until the committee has looked at it."""
    series = read_sailwave(content)
    about = series.records.series
    if into:
        event = audit.reread(into)
    else:
        event = Event(name=about.get("event", "")[:100] or "Sailwave", venue=about.get("venue", "")[:100])
        event.is_public = False
        create_event(actor, event, [], series.fleets[0].series.options)
    work = Work(actor, series, event, event.import_report.get("as_saved", {}), list(series.notes))
    sailors = sailors_of(series, work.notes)
    fleets = take_fleets(work, sailors, is_update=bool(into))
    entrant, steps = Entrant(work, fleets, sailors), len(sailors) + len(series.races)
    for done, sailor in enumerate(sailors):
        progress(done, steps)
        entrant.enter(sailor)
    entrant.drop_the_rest()
    try:
        for done, _race in enumerate(take_races(work, sailors, fleets), len(sailors)):
            progress(done, steps)
    except InputError:
        if not work.is_other_series:
            raise
        raise InputError(
            "Most boats of this event are not in the file. Is it another series? "
            "Then choose a new event below."
        ) from None
    _keep_order(work)
    report = Report(
        [(fleets[id(fleet)].name, len(fleet.handles), len(fleet.races)) for fleet in series.fleets],
        entrant.known_boats,
        entrant.new_boats,
        work.notes,
        _disagreements(work, sailors, fleets),
        any("nett" in competitor for competitor in series.records.competitors.values()),
        list(series.asides),
        _series_name(series.records),
        work.as_saved,
    )
    event.source_digest, event.import_report = sha256(content).hexdigest(), msgspec.to_builtins(report)
    audit.save(actor, event)
    return work


def _keep_order(work: Work) -> None:
    """Sailwave's dates are free text that it does not go by, so its own order stands."""
    event = work.event
    races = list(event.races.all())
    if any(races_as_sailed(event, races, fleet.starts.all()) != races for fleet in event.fleets.all()):
        event.races_by_number = True
        message = say(
            "The races keep Sailwave's order, although their dates and starts suggest another. "
            "Edit the event to change that."
        )
        work.note(message)


def _disagreements(work: Work, sailors: list[Sailor], fleets: Fleets) -> list[Disagreement]:
    """From the event as it is now stored, so that nothing lost on the way in goes unnoticed."""
    entries = {handle: str(sailor.entry.pk) for sailor in sailors for _fleet, handle in sailor.places}
    stored = build_results(work.event, list(work.event.races.values_list("pk", flat=True)))
    by_pk = {results.fleet.fleet_id: results for results in stored.fleets}
    found: list[Disagreement] = []
    for source in work.series.fleets:
        results = by_pk[fleets[id(source)].pk]
        standings = {standing.entry: standing for standing in results.score.standings}
        for name, handle in source.handles.items():
            if standing := standings.get(entries[handle]):  # else she was made a guest or moved here
                races = results.races().values()
                by_race = {sheet.conditions.number: score.results[standing.entry] for sheet, score in races}
                found += compare_boat(work.series, source, name, standing, by_race)
    return found
