"""Entries from a file. Boats and fleets that are not known yet are added."""

from dataclasses import dataclass, field
from decimal import Decimal

from django.utils.translation import gettext as _

from handicap.club.imports.plans import Plan, Step, assign, verdict_of
from handicap.club.models import User
from handicap.messages import InputError, say
from handicap.rule.version import OTHER_TYPE
from handicap.scoring.model import USUAL_PHRF, System
from handicap.scoring.systems import looks_like
from handicap.sheets.finish_courses import check_heading, system_in_heading
from handicap.sheets.fleet import parse_sail_number
from handicap.sheets.numbers import parse_number, shortened
from handicap.sheets.table import Row, Table
from handicap.text import ANSWERS, fleet_key, squeezed
from handicap.toolkit.wording import figure
from measurement.boats.matching import BoatIndex
from measurement.boats.operations import save_boat
from measurement.models import Boat, Certificate
from races.entries.operations import known_sail_plan, save_entry
from races.events.operations import save_fleet
from races.models import Entry, Event, Fleet
from races.ratings.arithmetic import ARITHMETIC, check_rating, written_rating
from races.ratings.book import RatingBook, rating_in


@dataclass
class _Wanted:
    entry: Entry
    fleets: list[Fleet]  # the one that she starts with comes first
    ratings: list[tuple[Fleet, Decimal]] = field(default_factory=list)
    seen: list[Fleet] = field(default_factory=list)
    is_changed: bool = False


def plan_entries(actor: User, event: Event, table: Table) -> Plan:
    table.require("sail_number")
    planner = _Planner(event, table)
    steps = []
    for row in table.each_row():
        with table.reading(row):
            steps.append(planner.step(row))
    return Plan(steps, lambda: planner.carry_out(actor))


class _Planner:
    def __init__(self, event: Event, table: Table) -> None:
        self.event, self.table = event, table
        self.day = event.next_race_day()
        boats = {boat.pk: boat for boat in Boat.objects.all()}
        self.index = BoatIndex(boats.values())
        valid = Certificate.valid_on(self.day).values_list("boat", "own_rule", "sail_plan", "tcf_value")
        self.certified: dict[tuple[int, int | None, str], Decimal] = {
            (boat_pk, rule_pk, plan): tcf for boat_pk, rule_pk, plan, tcf in valid
        }
        self.own_rule_pk = event.usual_rule_pk()
        self.fleets = {fleet_key(fleet.name): fleet for fleet in event.fleets.all()}
        by_id = {fleet.pk: fleet for fleet in self.fleets.values()}
        entries = list(event.entries.prefetch_related("also_in"))
        self.book = RatingBook(event, entries)
        self.wanted: dict[int, _Wanted] = {}
        for entry in entries:
            entry.boat = boats[entry.boat_id]
            fleets = [by_id[entry.fleet_id], *(by_id[fleet.pk] for fleet in entry.also_in.all())]
            self.wanted[id(entry.boat)] = _Wanted(entry, fleets)

    def step(self, row: Row) -> Step:
        details: list[str] = []
        rating = row.optional("rating", parse_number)
        boat = self._boat(row, details)
        wanted = self.wanted.get(id(boat)) or _Wanted(Entry(event=self.event, boat=boat), [])
        plan = known_sail_plan(boat, row.text("sail_plan"))
        details += assign(wanted.entry, {"sail_plan": plan}) or (
            [plan] if plan and not wanted.entry.pk else []
        )
        is_new, fleet = not wanted.fleets, self._fleet(row, wanted, rating, details)
        if not any(fleet is seen for seen in wanted.seen):  # a finish sheet lists her once per race
            details += self._place(wanted, fleet)
            details += assign(
                wanted.entry,
                {
                    "helm": row.text("helm"),
                    "club": row.text("club"),
                    "is_guest": row.optional("guest", _parse_guest),
                },
                {"is_guest": "guest"},
            )
            if rating is not None and self._needs(row, wanted, fleet, rating):
                check_heading(row, rating, ARITHMETIC[fleet.system])
                check_rating(rating, fleet, "rating")
                wanted.ratings.append((fleet, rating))
                details.append(_("Her rating in this event: %(rating)s.") % {"rating": figure(rating)})
            wanted.seen.append(fleet)
        wanted.is_changed |= bool(details)
        self.wanted[id(boat)] = wanted
        return Step.of(row, str(boat), verdict_of(is_new, details), details)

    def _boat(self, row: Row, details: list[str]) -> Boat:
        sail_number = row.required("sail_number", parse_sail_number)
        boat = self.index.find(sail_number, row.text("name"))
        # In one list, "250" beside "VB 250" is another boat.
        if (
            boat
            and (known := self.wanted.get(id(boat)))
            and known.seen
            and boat not in self.index.with_number(sail_number)
        ):
            boat = None
        if boat is None:
            boat = Boat(type=OTHER_TYPE)
            assign(boat, {"sail_number": sail_number, "name": row.text("name") or sail_number})
            self.index.add(boat)
            details.append(_("Not in the register yet; she will be added, without a type."))
        return boat

    def _fleet(self, row: Row, wanted: _Wanted, rating: Decimal | None, details: list[str]) -> Fleet:
        name = row.text("fleet")
        if not name:
            starting = wanted.fleets[:1] or [fleet for fleet in self.fleets.values() if fleet.has_start]
            if len(starting) != 1:
                raise InputError("Name her fleet.", field="fleet")
            return starting[0]
        if fleet_key(name) not in self.fleets:
            system = Fleet.System.TCF
            seeming = None if rating is None else system_in_heading(row) or looks_like(rating)
            if seeming in (System.PORTSMOUTH, System.SW) or seeming is System.PHRF is system_in_heading(row):
                system = Fleet.System(str(seeming))
            elif rating is not None and (wanted.seen or self._tcf(wanted.entry, self.own_rule_pk) is None):
                system = Fleet.System.DECLARED
            fleet = Fleet(event=self.event, system=system, own_rule_id=self.own_rule_pk)
            assign(fleet, {"name": name}, {"name": "fleet"})
            self.fleets[fleet_key(name)] = fleet
            details.append(_("A new fleet, scored on: %(system)s.") % {"system": system.label})
            if system == Fleet.System.PHRF:
                fleet.phrf_a, fleet.phrf_b = USUAL_PHRF.a, USUAL_PHRF.b
                details.append(_("Time × %(a)s / (%(b)s + rating).") % {"a": USUAL_PHRF.a, "b": USUAL_PHRF.b})
        return self.fleets[fleet_key(name)]

    def _tcf(self, entry: Entry, own_rule_pk: int | None) -> Decimal | None:
        return self.certified.get((entry.boat.pk, own_rule_pk, entry.sail_plan))

    def _place(self, wanted: _Wanted, fleet: Fleet) -> list[str]:
        """The first fleet that the file names for a boat is the one that she starts with."""
        if any(fleet is own for own in wanted.fleets) or (wanted.fleets and fleet.kind == Fleet.Kind.OVERALL):
            return []
        if wanted.entry.pk and fleet.pk in wanted.entry.starting_fleet_pks:  # the one that she has left
            return []
        if not wanted.fleets and not fleet.has_start:
            raise InputError("Choose a fleet of this event that has its own start.", field="fleet")
        if wanted.fleets and (wanted.seen or not fleet.has_start):
            wanted.fleets.append(fleet)
            return [_("Also scored in %(fleet)s.") % {"fleet": fleet}]
        if wanted.entry.pk and wanted.entry.finishes.exists():
            raise InputError(
                "She has raced in %(fleet)s. Move her from her entry.",
                field="fleet",
                fleet=wanted.fleets[0].name,
            )
        before, wanted.fleets[:1] = wanted.fleets[:1], [fleet]
        return [" → ".join(map(str, [*before, fleet]))]

    def _needs(self, row: Row, wanted: _Wanted, fleet: Fleet, rating: Decimal) -> bool:
        """A file does not overrule a certificate."""
        if fleet.system == Fleet.System.ARRIVAL:
            message = say("%(fleet)s is scored without ratings, so this one was not used.", fleet=fleet.name)
            self.table.warn(message, row, "rating")
            return False
        certified = self._tcf(wanted.entry, fleet.own_rule_id) if fleet.system == Fleet.System.TCF else None
        if certified is None:
            present = rating_in(fleet, self.book.on(self.day, wanted.entry))
            return present is None or present.value != rating
        if certified != rating:
            message = say("The file has %(theirs)s, but her certificate stands.", theirs=rating)
            self.table.warn(message, row, "rating")
        return False

    def carry_out(self, actor: User) -> None:
        changed = [wanted for wanted in self.wanted.values() if wanted.is_changed]
        for fleet in self.fleets.values():
            if not fleet.pk:
                starts_with_it = any(wanted.fleets[0] is fleet for wanted in changed)
                fleet.kind = Fleet.Kind.STARTING if starts_with_it else Fleet.Kind.EXTRA
                save_fleet(actor, fleet)
        for wanted in changed:
            entry = wanted.entry
            entry.boat = entry.boat if entry.boat.pk else save_boat(actor, entry.boat)
            entry.fleet = wanted.fleets[0]
            entry.ratings = entry.ratings | {
                fleet.own_rating_key: written_rating(value, fleet) for fleet, value in wanted.ratings
            }
            save_entry(actor, entry, wanted.fleets[1:])


def _parse_guest(text: str) -> bool:
    if squeezed(text) not in ANSWERS:
        raise InputError('"%(text)s" is neither yes nor no.', text=shortened(text))
    return ANSWERS[squeezed(text)]
