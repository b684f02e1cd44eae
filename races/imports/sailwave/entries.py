"""The fleets and competitors of a series. An alias becomes the same entry, scored in a second fleet."""

from contextlib import suppress
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from handicap.club.imports.plans import Step, Verdict
from handicap.club.saving import audit
from handicap.messages import InputError, say
from handicap.rule.version import OTHER_TYPE
from handicap.scoring.codes import Code
from handicap.scoring.model import System
from handicap.scoring.own_codes import find_own_code
from handicap.scoring.sail_numbers import SailNumber
from handicap.sheets.numbers import parse_number
from handicap.sheets.problems import Problem
from handicap.sheets.sailwave.records import Fields, any_case
from handicap.sheets.sailwave.series import SailwaveFleet, SailwaveSeries
from handicap.text import squeezed
from handicap.toolkit.wording import figure
from measurement.boats.matching import BoatIndex
from measurement.boats.operations import save_boat
from measurement.models import Boat
from races.entries.operations import remove_entry, save_entry
from races.events.operations import add_own_codes, remove_fleet, save_fleet, set_scoring
from races.imports.sailwave.report import Work, changes_between
from races.models import Entry, Finish, Fleet
from races.ratings.arithmetic import check_rating, written_rating

SYSTEMS = {
    System.TIME_ON_TIME: Fleet.System.DECLARED,
    System.PORTSMOUTH: Fleet.System.PORTSMOUTH,
    System.SW: Fleet.System.SW,
    System.PHRF: Fleet.System.PHRF,
    System.TIME_ON_DISTANCE: Fleet.System.TIME_ON_DISTANCE,
    System.ARRIVAL: Fleet.System.ARRIVAL,
}

Fleets = dict[int, Fleet]  # by the id() of the file's fleet


@dataclass
class Sailor:
    """One boat, with the fleet and handle of each of her competitors. She starts with the first."""

    places: list[tuple[SailwaveFleet, str]]
    entry: Entry = field(default_factory=Entry)


def sailors_of(series: SailwaveSeries, notes: list[Problem]) -> list[Sailor]:
    def results(fleet: SailwaveFleet, handle: str) -> list[object]:
        found = (fleet.outcomes.get((handle, race.handle)) for race in series.races)
        finishes = (
            outcome.finish if outcome and outcome.finish.code is not Code.DNC else None for outcome in found
        )
        return [
            f
            and (f.elapsed_s, f.position, f.code, f.points, f.ruling, f.laps, f.own_code and f.own_code.code)
            for f in finishes
        ]

    competitors = series.records.competitors
    places = [(fleet, handle) for fleet in series.fleets for handle in fleet.handles.values()]
    sailors: dict[str, Sailor] = {}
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
        sailors[handle] = Sailor([(fleet, handle)])
    return list(sailors.values())


def take_fleets(work: Work, sailors: list[Sailor], is_update: bool) -> Fleets:
    free = {fleet.pk: fleet for fleet in work.event.fleets.all()}
    fleets = {}
    for source in work.series.fleets:
        work.event.scoring = add_own_codes(work.actor, work.event, source.series.options.own_codes).scoring
    for source in work.series.fleets:
        starts = any(sailor.places[0][0] is source for sailor in sailors)
        kind, system = Fleet.Kind.STARTING if starts else Fleet.Kind.EXTRA, SYSTEMS[source.system]
        key, name = f"fleet/{any_case(source.name)}", _fleet_name(work, source)
        alike = [
            f
            for f in free.values()
            if str(f.pk) == work.earlier.get(key) or any_case(f.name) == any_case(name)
        ]
        fleet = free.pop(alike[0].pk) if alike and alike[0].kind == kind else None
        if fleet is None:
            if work.event.fleets.filter(name__iexact=name).exists():
                name = f"{name} {work.event.fleets.count() + 1}"
            fleet = save_fleet(work.actor, _scored_as(Fleet(event=work.event, name=name, kind=kind), source))
            work.changes.append(Step(None, fleet.name, Verdict.ADDED, [str(system.label)]))
        work.as_saved[key], options = str(fleet.pk), source.series.options
        # Only where a file has them, so that what an earlier import noted of other files still holds.
        more = [*options.own_codes, *([source.phrf] if source.system is System.PHRF else [])]
        is_other = (fleet.system, fleet.options, fleet.phrf) != (system, options, source.phrf)
        if work.is_new(f"scoring/{fleet.pk}", system, options, *more) and is_other:
            fleet.drops_ratings = True  # the file gives them anew
            save_fleet(work.actor, _scored_as(fleet, source))
            _redefine_codes(work)
            fleet.scoring = set_scoring(
                work.actor, fleet, None if options == work.event.options else options
            ).scoring
            if is_update and alike:
                work.changes.append(Step(None, fleet.name, Verdict.CHANGED, [_("Scoring as in the file.")]))
        fleets[id(source)] = fleet
    return fleets


def _redefine_codes(work: Work) -> None:
    """One on which the file's fleets agree is the event's, so that the event's form goes on ruling it."""
    defined = {own for source in work.series.fleets for own in source.series.options.own_codes}
    agreed = [own for own in defined if sum(other.code == own.code for other in defined) == 1]
    options = work.event.options
    codes = tuple(find_own_code(own.code, agreed) or own for own in options.own_codes)
    if codes != options.own_codes:
        work.event.scoring = set_scoring(work.actor, work.event, replace(options, own_codes=codes)).scoring


def _scored_as(fleet: Fleet, source: SailwaveFleet) -> Fleet:
    fleet.system = SYSTEMS[source.system]
    if source.system is System.PHRF:
        fleet.phrf_a, fleet.phrf_b = source.phrf.a, source.phrf.b
    return fleet


def _fleet_name(work: Work, source: SailwaveFleet) -> str:
    return source.name.strip()[:55] or work.event.name[:55]


class Entrant:
    """Finds each competitor's entry, or makes it."""

    def __init__(self, work: Work, fleets: Fleets, sailors: list[Sailor]) -> None:
        self.work, self.fleets = work, fleets
        self.register = BoatIndex(Boat.objects.all())
        self.free = list(work.event.entries.select_related("boat", "fleet"))
        self.entered = {entry.boat_id for entry in self.free}
        self.known_boats: list[str] = []
        self.new_boats: list[str] = []
        for by_name in (True, False) if self.free else ():
            for sailor in (sailor for sailor in sailors if not sailor.entry.pk):
                self._find(sailor, by_name)
        work.is_other_series = 2 * len(self.free) > len(self.entered)

    def _fields(self, sailor: Sailor) -> Fields:
        return self.work.series.records.competitors[sailor.places[0][1]]

    def _find(self, sailor: Sailor, by_name: bool) -> None:
        """By number and name, or else by her number within her fleet."""
        sail_number, name = _number_and_name(self._fields(sailor))
        fleet, key = self.fleets[id(sailor.places[0][0])], SailNumber.of(sail_number).key
        found = [
            entry
            for entry in self.free
            if entry.boat.sail_key == key
            and (entry.boat.name_key == squeezed(name) if by_name else entry.fleet_id == fleet.pk)
        ]
        if found:
            sailor.entry = min(found, key=lambda entry: (entry.fleet_id != fleet.pk, entry.pk))
            self.free.remove(sailor.entry)

    def enter(self, sailor: Sailor) -> None:
        work, entry, is_new = self.work, sailor.entry, not sailor.entry.pk
        fleet, *also_in = (self.fleets[id(source)] for source, _handle in sailor.places)
        helm, ratings = self._fields(sailor).get("helmname", "")[:80], self._ratings(sailor)
        club = self._fields(sailor).get("club", "")[:60]
        stated = helm, ratings, [each.pk for each in (fleet, *also_in)], *filter(None, [club])
        if is_new:
            entry.event, entry.boat = work.event, self._boat(sailor)
        elif not work.is_new(f"entry/{entry.pk}", *stated):
            return
        before = {} if is_new else self._described(entry)
        entry.helm, entry.fleet, entry.ratings = helm, fleet, entry.ratings | ratings
        entry.club = club or entry.club
        save_entry(work.actor, entry, also_in, retime=True)
        work.is_new(f"entry/{entry.pk}", *stated)
        if is_new:
            work.changes.append(Step(None, str(entry.boat), Verdict.ADDED, [fleet.name]))
        elif changed := changes_between(before, self._described(entry)):
            work.changes.append(Step(None, str(entry.boat), Verdict.CHANGED, changed))

    def _described(self, entry: Entry) -> dict[str, str]:
        fleets = ", ".join(fleet.name for fleet in (entry.fleet, *entry.also_in.all()))
        ratings = " / ".join(figure(parse_number(value)) for value in entry.ratings.values())
        return {_("Fleet"): fleets, _("Helm"): entry.helm, _("Club"): entry.club, _("Rating"): ratings}

    def _boat(self, sailor: Sailor) -> Boat:
        sail_number, name = _number_and_name(self._fields(sailor))
        # Only the same number and the same name: a dinghy must not inherit a yacht's results.
        namesakes = self.register.with_number(sail_number, loosely=True)
        known = next(
            (b for b in namesakes if b.name_key == squeezed(name) and b.pk not in self.entered), None
        )
        boat = known or save_boat(self.work.actor, Boat(sail_number=sail_number, name=name, type=OTHER_TYPE))
        (self.known_boats if known else self.new_boats).append(str(boat))
        self.entered.add(boat.pk)
        return boat

    def _ratings(self, sailor: Sailor) -> dict[str, str]:
        ratings: dict[str, str] = {}
        for source, handle in sailor.places:
            fleet, fields = self.fleets[id(source)], self.work.series.records.competitors[handle]
            with suppress(InputError):  # she has none for later races
                rating = parse_number(fields.get("newrating") or fields.get("rating", ""))
                check_rating(rating, fleet, "")
                ratings |= {fleet.own_rating_key: written_rating(rating, fleet)} if fleet.rating_keys else {}
        return ratings

    def drop_the_rest(self) -> None:
        """What has gone from the file goes here too, unless it was made or changed here."""
        work = self.work
        for entry in self.free:
            finishes = list(Finish.of_all_attempts.filter(entry=entry).select_related("race"))
            if f"entry/{entry.pk}" not in work.earlier or not all(
                is_from_the_file(work, f) for f in finishes
            ):
                work.note(say("She is not in this file, and stays entered."), str(entry.boat))
                continue
            work.changes.append(Step(None, str(entry.boat), Verdict.CHANGED, [_("No longer in the series.")]))
            for finish in finishes:
                audit.remove(work.actor, finish)
            remove_entry(work.actor, entry)
        earlier = {value for key, value in work.earlier.items() if key.startswith("fleet/")}
        for fleet in work.event.fleets.filter(pk__in=earlier).exclude(
            pk__in=[f.pk for f in self.fleets.values()]
        ):
            with suppress(InputError):  # it still has boats
                remove_fleet(work.actor, fleet)
                work.changes.append(Step(None, fleet.name, Verdict.CHANGED, [_("No longer in the series.")]))
                self._pass_on(fleet.name)

    def _pass_on(self, name: str) -> None:
        """The fleet that replaces one had to go by another name while both were there."""
        for source in self.work.series.fleets:
            if any_case(wanted := _fleet_name(self.work, source)) == any_case(name):
                self.fleets[id(source)].name = wanted
                save_fleet(self.work.actor, self.fleets[id(source)])


def revision_key(finish: Finish) -> str:
    return f"revision/{finish.entry_id}/{finish.race.number}"


def is_from_the_file(work: Work, finish: Finish) -> bool:
    """Or it holds nothing to lose."""
    is_empty = not finish.has_finished and finish.code in ("", Code.DNC)
    return is_empty or (
        not finish.void_in_id and work.earlier.get(revision_key(finish)) == str(finish.revision)
    )


def _number_and_name(fields: Fields) -> tuple[str, str]:
    written = " ".join(fields.get("sailno", "").split())[:20]
    sail_number = written if SailNumber.of(written).key else "0"
    return sail_number, (fields.get("boat") or fields.get("class") or sail_number)[:80]
