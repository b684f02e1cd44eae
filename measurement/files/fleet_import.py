"""Boats and their measurements from a fleet file. An empty cell leaves what is known alone."""

from dataclasses import replace
from datetime import date
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.files.plans import Plan, Step, assign, verdict_of
from handicap.club.models import User
from handicap.club.wording import figure, translated
from handicap.exact import round_half_up, trimmed
from handicap.messages import InputError
from handicap.rule.boat import MeasuredBoat, Propeller
from handicap.rule.tcf import rate, rating_warnings
from handicap.rule.version import KEEL_YACHT, UNRATED_TYPES, Rule
from handicap.sheets.fleet import UNRATED_SPELLINGS, assumptions, has_sizes, measured_boat, parse_sail_number
from handicap.sheets.hulls import hull_sizes
from handicap.sheets.numbers import parse_whole
from handicap.sheets.table import Row, Table
from handicap.sheets.times import parse_date
from handicap.text import squeezed
from handicap.vpp.particulars import OPTIONAL, UNRATED_ONLY
from measurement.files.matching import BoatIndex
from measurement.models import Boat, HullData, Measurement, RuleVersion
from measurement.operations.boats import import_fleet
from measurement.speed.candidates import subject_of

TEXT_COLUMNS = ("name", "register_number", "owner", "owner_email", "owner_phone")
DECIMALS = {"length_m": 3, "beam_m": 3, "sail_area_m2": 2, "propeller_diameter_m": 3, "propeller_factor": 2}


def plan_fleet(actor: User, table: Table) -> Plan:
    table.require("sail_number")
    planner = _Planner(actor, table)
    steps = []
    for row in table.rows:
        with table.reading(row.number):
            steps.append(planner.step(row))
    return Plan(steps, lambda: import_fleet(actor, planner.boats, planner.measurements, planner.hulls))


class _Planner:
    def __init__(self, actor: User, table: Table) -> None:
        self.actor, self.table, self.today = actor, table, timezone.localdate()
        self.rule: Rule = RuleVersion.in_force(self.today).rule
        self.index = BoatIndex(Boat.objects.select_related("hull"))
        self.measured: dict[int, list[Measurement]] = {}
        for measurement in Measurement.objects.all():
            self.measured.setdefault(measurement.boat_id, []).append(measurement)
        self.first_rows: dict[int, int] = {}
        self.boats: list[Boat] = []
        self.measurements: list[Measurement] = []
        self.hulls: list[HullData] = []

    def step(self, row: Row) -> Step:
        sail_number = row.required("sail_number", parse_sail_number)
        known = self.index.find(sail_number, row.text("name"), row.text("register_number"), loosely=False)
        boat = known or Boat()
        if id(boat) in self.first_rows:
            raise InputError(
                "Row %(row)s is the same boat.", field="sail_number", row=self.first_rows[id(boat)]
            )
        values = {column: row.text(column) for column in TEXT_COLUMNS}
        read_type = row.optional if known else row.required
        details = assign(
            boat,
            values
            | {"type": read_type("type", self._type), "build_year": row.optional("build_year", parse_whole)},
        )
        if known is None:
            assign(boat, {"sail_number": sail_number, "name": boat.name or sail_number})
            details = [
                _("Shares her sail number with %(boat)s.") % {"boat": twin}
                for twin in self.index.with_number(sail_number)[:3]
            ]
        is_changed = known is None or bool(details)
        if has_sizes(row) and boat.type not in UNRATED_TYPES:
            details += self._measure(boat, row)
        details += self._hull(boat, row)
        if known is None:
            self.index.add(boat)
        self.first_rows[id(boat)] = row.number
        self.boats += [boat] if is_changed else []
        return Step(row.number, str(boat), verdict_of(known is None, details), details)

    def _hull(self, boat: Boat, row: Row) -> list[str]:
        sizes = hull_sizes(self.table, row, OPTIONAL)
        if not sizes:
            return []
        sizes |= hull_sizes(self.table, row, UNRATED_ONLY) if boat.type == KEEL_YACHT else {}
        hull = getattr(boat, "hull", None) or HullData(boat=boat)
        changes = assign(hull, {name: trimmed(round_half_up(size, 3), 0) for name, size in sizes.items()})
        if hull.pk and not changes:
            return []
        just_read = [new for new in self.measurements[-1:] if new.boat is boat]
        try:
            subject_of(boat, next(iter([*just_read, *self.measured.get(boat.pk, [])]), None), hull, self.rule)
        except InputError as error:
            if error.field in sizes:  # what is merely missing can be added later
                raise
        self.hulls.append(hull)
        return changes or [_("Hull and rig, for the speed check.")]

    def _type(self, written: str) -> str:
        return UNRATED_SPELLINGS.get(squeezed(written)) or self.rule.type_named(written)

    def _measure(self, boat: Boat, row: Row) -> list[str]:
        day: date | None = row.optional("measured_on", parse_date)
        if day and day > self.today:
            raise InputError("This date is in the future.", field="measured_on")
        earlier = self.measured.get(boat.pk, [])
        sizes = _as_stored(measured_boat(self.table, row, boat.type))
        assumed = [] if earlier else list(assumptions(self.table, row))
        if earlier and not row.text("cabin"):
            sizes = replace(sizes, cabin=earlier[0].cabin)
        if earlier and not row.text("propeller"):
            last = earlier[0]
            sizes = replace(
                sizes,
                propeller=Propeller(last.propeller),
                propeller_diameter_m=last.propeller_diameter_m,
                propeller_factor=last.propeller_factor,
            )
        rating = rate(sizes, self.rule)
        for known in [*earlier[:1], *(other for other in earlier if other.measured_on == day)]:
            known.boat = boat
            if _flattened(known, self.rule) == sizes:
                return []
        new = Measurement(
            boat=boat,
            measured_on=day or self.today,
            measured_by=self.actor.name,
            cabin=sizes.cabin,
            propeller=sizes.propeller.value,
        )
        assign(
            new, {name: getattr(sizes, name) for name in DECIMALS} | {"measured_by": row.text("measured_by")}
        )
        self.measurements.append(new)
        values = {
            "length": figure(sizes.length_m, 2),
            "beam": figure(sizes.beam_m, 2),
            "area": figure(rating.sail_area_m2, 2),
            "tcf": figure(rating.tcf),
        }
        remarks = map(translated, (*rating_warnings(rating, self.rule), *assumed))
        return [_("Measurement: L %(length)s, B %(beam)s, Z %(area)s, TCF %(tcf)s.") % values, *remarks]


def _as_stored(sizes: MeasuredBoat) -> MeasuredBoat:
    """A cell that holds a formula can have more decimals than anyone measures."""
    given = {name: value for name in DECIMALS if (value := getattr(sizes, name)) is not None}
    rounded: dict[str, Any] = {
        name: trimmed(round_half_up(v, DECIMALS[name]), 2) for name, v in given.items()
    }
    return replace(sizes, **rounded)


def _flattened(measurement: Measurement, rule: Rule) -> MeasuredBoat:
    """With its sails added up, as a file has it."""
    return replace(measurement.as_measured(), sails=(), sail_area_m2=measurement.total_sail_area(rule))
