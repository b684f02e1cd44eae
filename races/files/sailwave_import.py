"""A Sailwave series as an event. An alias becomes the same entry, scored in a second fleet."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from hashlib import sha256

import msgspec
from django.utils import timezone

from handicap.club import audit
from handicap.club.audit import operation
from handicap.club.jobs.progress import Progress, unwatched
from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.messages import InputError, Message, say
from handicap.rule.version import OTHER_TYPE
from handicap.scoring.clock import finish_moment, start_moment
from handicap.scoring.codes import Code
from handicap.scoring.finishing import anybody_finished
from handicap.scoring.model import System
from handicap.scoring.race import came_to_the_start
from handicap.scoring.sail_numbers import SailNumber
from handicap.sheets.finishes import nobody_finished
from handicap.sheets.numbers import parse_number
from handicap.sheets.problems import Problem
from handicap.sheets.sailwave.compare import Disagreement, compare_boat
from handicap.sheets.sailwave.series import (
    SailwaveFleet,
    SailwaveRace,
    SailwaveSeries,
    race_day,
    read_sailwave,
)
from handicap.text import squeezed
from measurement.files.matching import BoatIndex
from measurement.models import Boat
from measurement.operations.boats import check_rating, save_boat
from races.models import Entry, Event, Finish, Fleet, Race, Start
from races.operations.entries import save_entry
from races.operations.events import create_event, save_fleet, set_scoring
from races.operations.finishes import close_race, record_finishes
from races.operations.races import save_race
from races.order import races_as_sailed
from races.ratings import written_rating
from races.recorded import Recorded
from races.results.build import build_results
from races.results.document import KeptRating, Source

SYSTEMS = {
    System.TIME_ON_TIME: Fleet.System.DECLARED,
    System.PORTSMOUTH: Fleet.System.PORTSMOUTH,
    System.ARRIVAL: Fleet.System.ARRIVAL,
}


@dataclass(frozen=True)
class Report:
    """Stored with the event, so a new field needs a default."""

    fleets: list[tuple[str, int, int]]  # name, boats, races sailed
    known_boats: list[str]
    new_boats: list[str]
    notes: list[Problem]
    disagreements: list[Disagreement]
    has_stored_results: bool


@dataclass
class _Sailor:
    """One boat, with the fleet and handle of each of her competitors. She starts with the first."""

    places: list[tuple[SailwaveFleet, str]]
    entry: Entry = field(default_factory=Entry)


def imported_from(content: bytes) -> Event | None:
    return Event.objects.filter(source_digest=sha256(content).hexdigest()).first()


@operation(Permission.RUN_RACES)
def import_sailwave(actor: User, content: bytes, progress: Progress = unwatched) -> Event:
    """The event stays out of public view until the committee has looked at it."""
    if known := imported_from(content):
        return known
    series = read_sailwave(content)
    notes = list(series.notes)
    about = series.records.series
    event = Event(
        name=about.get("event", "")[:100] or "Sailwave", venue=about.get("venue", "")[:100], is_public=False
    )
    event.source_digest = sha256(content).hexdigest()
    create_event(actor, event, [], series.fleets[0].series.options)
    sailors = _sailors(series, notes)
    fleets = {id(fleet): _add_fleet(actor, event, fleet, sailors) for fleet in series.fleets}
    index = BoatIndex(Boat.objects.all())
    known_boats: list[str] = []
    new_boats: list[str] = []
    steps = len(sailors) + len(series.races)
    for done, sailor in enumerate(sailors):
        progress(done, steps)
        is_new = _enter(actor, event, series, sailor, fleets, index)
        (new_boats if is_new else known_boats).append(str(sailor.entry.boat))
    unfinished = _unfinished(series, notes)
    for done, (race, day) in enumerate(_race_days(series, notes), len(sailors)):
        progress(done, steps)
        _add_race(
            actor,
            Race(
                event=event,
                number=race.number,
                name=_race_name(race),
                date=day,
                counts_unfinished=race in unfinished,
            ),
            race,
            sailors,
            fleets,
        )
    _keep_order(event, notes)
    report = Report(
        [(fleets[id(fleet)].name, len(fleet.handles), len(fleet.races)) for fleet in series.fleets],
        known_boats,
        new_boats,
        notes,
        _disagreements(event, series, sailors),
        any("nett" in competitor for competitor in series.records.competitors.values()),
    )
    event.import_report = msgspec.to_builtins(report)
    return audit.save(actor, event)


def _unfinished(series: SailwaveSeries, notes: list[Problem]) -> set[SailwaveRace]:
    found = set()
    for fleet in series.fleets:
        for race, sailed in zip(fleet.races, fleet.series.races, strict=True):
            finishes = sailed.finishes.values()
            if any(map(came_to_the_start, finishes)) and not anybody_finished(sailed, finishes):
                found.add(race)
                notes.append(Problem(nobody_finished(race.number), where=fleet.name))
    return found


def _keep_order(event: Event, notes: list[Problem]) -> None:
    """Sailwave's dates are free text that it does not go by, so its own order stands."""
    races = list(event.races.all())
    if any(races_as_sailed(event, races, fleet.starts.all()) != races for fleet in event.fleets.all()):
        event.races_by_number = True
        message = say(
            "The races keep Sailwave's order, although their dates and starts suggest another. "
            "Edit the event to change that."
        )
        notes.append(Problem(message))


def _sailors(series: SailwaveSeries, notes: list[Problem]) -> list[_Sailor]:
    def results(fleet: SailwaveFleet, handle: str) -> list[object]:
        found = (fleet.outcomes.get((handle, race.handle)) for race in series.races)
        finishes = (
            outcome.finish if outcome and outcome.finish.code is not Code.DNC else None for outcome in found
        )
        return [f and (f.elapsed_s, f.position, f.code, f.points) for f in finishes]

    competitors = series.records.competitors
    places = [(fleet, handle) for fleet in series.fleets for handle in fleet.handles.values()]
    sailors: dict[str, _Sailor] = {}
    for fleet, handle in sorted(places, key=lambda place: competitors[place[1]].get("alias", "0") != "0"):
        original = sailors.get(competitors[handle].get("alias", ""))
        if (
            original
            and all(fleet is not other for other, _ in original.places)
            and results(*original.places[0]) == results(fleet, handle)
        ):
            original.places.append((fleet, handle))
            continue
        if original:
            where = f"{fleet.name} {competitors[handle].get('sailno', '')}"
            notes.append(
                Problem(
                    say("This alias has results of her own, so she comes in as a boat of her own."),
                    where=where,
                )
            )
        sailors[handle] = _Sailor([(fleet, handle)])
    return list(sailors.values())


def _add_fleet(actor: User, event: Event, source: SailwaveFleet, sailors: list[_Sailor]) -> Fleet:
    name = source.name.strip()[:55] or event.name[:55]
    if event.fleets.filter(name__iexact=name).exists():
        name = f"{name} {event.fleets.count() + 1}"
    kind = (
        Fleet.Kind.STARTING if any(sailor.places[0][0] is source for sailor in sailors) else Fleet.Kind.EXTRA
    )
    fleet = save_fleet(actor, Fleet(event=event, name=name, system=SYSTEMS[source.system], kind=kind))
    if source.series.options != event.options:
        set_scoring(actor, fleet, source.series.options)
    return fleet


def _enter(
    actor: User,
    event: Event,
    series: SailwaveSeries,
    sailor: _Sailor,
    fleets: dict[int, Fleet],
    index: BoatIndex,
) -> bool:
    """Returns whether her boat is new to the register."""
    competitors = series.records.competitors
    fields = competitors[sailor.places[0][1]]
    written = " ".join(fields.get("sailno", "").split())[:20]
    sail_number = written if SailNumber.of(written).key else "0"
    name = (fields.get("boat") or fields.get("class") or sail_number)[:80]
    entered = set(event.entries.values_list("boat_id", flat=True))
    # Only the same number and the same name: a dinghy must not inherit a yacht's results.
    alike = (
        b
        for b in index.with_number(sail_number, loosely=True)
        if b.name_key == squeezed(name) and b.pk not in entered
    )
    known = next(alike, None)
    entry = sailor.entry
    entry.event, entry.helm = event, fields.get("helmname", "")[:80]
    entry.boat = known or save_boat(actor, Boat(sail_number=sail_number, name=name, type=OTHER_TYPE))
    entry.fleet, *also_in = (fleets[id(source)] for source, _ in sailor.places)
    for source, handle in sailor.places:
        fleet = fleets[id(source)]
        with suppress(InputError):  # she has none for later races
            rating = parse_number(
                competitors[handle].get("newrating") or competitors[handle].get("rating", "")
            )
            check_rating(rating, source.system is System.PORTSMOUTH, "")
            entry.ratings |= (
                {fleet.own_rating_key: written_rating(rating, fleet)} if fleet.rating_keys else {}
            )
    save_entry(actor, entry, also_in)
    return known is None


def _race_name(race: SailwaveRace) -> str:
    return "" if re.fullmatch(r"(?i)(r|race)? ?\d+", race.name) else race.name[:80]


def _race_days(series: SailwaveSeries, notes: list[Problem]) -> list[tuple[SailwaveRace, date]]:
    texts = " ".join([series.records.series.get("event", ""), *(race.written_date for race in series.races)])
    named_year = re.search(r"\b(19|20)\d\d\b", texts)
    year = int(named_year[0]) if named_year else timezone.localdate().year
    days = [race_day(race, year) for race in series.races]
    last = next(filter(None, days), timezone.localdate())
    if undated := [str(race.number) for race, day in zip(series.races, days, strict=True) if day is None]:
        message: Message = say(
            "These races have no date that can be read, and got that of the race before: %(races)s.",
            races=", ".join(undated),
        )
        notes.append(Problem(message))
    return [(race, last := day or last) for race, day in zip(series.races, days, strict=True)]


def _add_race(
    actor: User, race: Race, source: SailwaveRace, sailors: list[_Sailor], fleets: dict[int, Fleet]
) -> None:
    zone = timezone.get_current_timezone()
    rows, starts = [], {sailor.entry.fleet_id: Counter[datetime]() for sailor in sailors}
    for sailor in sailors:
        outcomes = [
            (fleets[id(fleet)], fleet.outcomes.get((handle, source.handle)))
            for fleet, handle in sailor.places
        ]
        if (own := outcomes[0][1]) is None:
            continue
        started_at = finished_at = None
        with suppress(InputError):  # a clock change on a guessed date; her elapsed time stands
            if own.start and own.finish_time:
                started_at = start_moment(race.date, own.start, zone)
                finished_at = finish_moment(started_at, own.finish_time, zone)
                starts[sailor.entry.fleet_id][started_at] += 1
        ratings: dict[str, Decimal] = {
            f.own_rating_key: o.finish.rating for f, o in outcomes if o and o.finish.rating
        }
        kept = {key: KeptRating(value, Source.GIVEN, "Sailwave") for key, value in ratings.items()}
        rows.append(
            (
                Finish(entry=sailor.entry, ratings=msgspec.to_builtins(kept), finished_at=finished_at),
                own.finish,
            )
        )
    usual = {fleet: times.most_common(1)[0][0] for fleet, times in starts.items() if times}
    race = save_race(actor, race, {fleet: (at, Start.State.SET) for fleet, at in usual.items()})
    results = []
    for finish, own_finish in rows:
        finish.race = race
        follows_start = finish.sailed_s(usual.get(finish.entry.fleet_id)) == own_finish.elapsed_s
        stated_s = None if follows_start else own_finish.elapsed_s
        results.append(
            (
                finish,
                Recorded(
                    finish.finished_at,
                    own_finish.code or "",
                    own_finish.points,
                    stated_s,
                    own_finish.position,
                ),
            )
        )
    if results:
        record_finishes(actor, race, results)
        close_race(actor, race)


def _disagreements(event: Event, series: SailwaveSeries, sailors: list[_Sailor]) -> list[Disagreement]:
    """From the event as it is now stored, so that nothing lost on the way in goes unnoticed."""
    entries = {handle: str(sailor.entry.pk) for sailor in sailors for _fleet, handle in sailor.places}
    stored = build_results(event, list(event.races.values_list("pk", flat=True)))
    found: list[Disagreement] = []
    for source, results in zip(series.fleets, stored.fleets, strict=True):
        standings = {standing.entry: standing for standing in results.score.standings}
        for name, handle in source.handles.items():
            by_race = {
                sheet.conditions.number: score.results[entries[handle]]
                for sheet, score in results.races().values()
            }
            found += compare_boat(series, source, name, standings[entries[handle]], by_race)
    return found
