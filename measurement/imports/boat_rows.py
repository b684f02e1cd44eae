"""What the imports of a fleet share: each row is a boat, and may hold a measurement of her."""

from collections import defaultdict
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.imports.plans import Plan, Step, assign, verdict_of
from handicap.club.models import User
from handicap.messages import InputError, say
from handicap.rule.version import Rule
from handicap.sheets.fleet import note_feet, parse_sail_number
from handicap.sheets.numbers import parse_whole
from handicap.sheets.table import Row, Table
from handicap.sheets.times import parse_date
from handicap.text import squeezed
from measurement.boats.duplicates import Twins, twin_warning
from measurement.boats.matching import BoatIndex
from measurement.imports.operations import import_fleet
from measurement.models import Boat, FormerName, HullData, Measurement, OwnRule, RuleVersion, TypeAnswer

TEXT_COLUMNS = ("name", "own_type", "register_number", "club", "owner", "owner_email", "owner_phone")


class BoatRows:
    """A subclass reads her type and her sizes. Nothing is saved before the plan is carried out."""

    def __init__(self, actor: User, table: Table, own_rule: OwnRule | None = None) -> None:
        self.actor, self.table, self.own_rule, self.today = actor, table, own_rule, timezone.localdate()
        self.rule: Rule = RuleVersion.in_force(self.today).rule
        self.boats: dict[int, Boat] = {}  # by `id`, as new ones have no key yet
        self.measurements: list[Measurement] = []
        self.hulls: dict[int, HullData] = {}
        self.answers: dict[str, TypeAnswer] = {}
        self._first_rows: dict[tuple[int, str], Row] = {}
        self._measured: dict[int, list[Measurement]] = defaultdict(list)
        for measurement in Measurement.objects.all():
            self._measured[measurement.boat_id].append(measurement)
        known = list(Boat.objects.select_related("hull"))
        self._index, self._twins = BoatIndex(known), Twins(FormerName.objects.select_related("boat"))
        for boat in known:
            self._twins.add(boat, self._measured[boat.pk])

    def read_type(self, boat: Boat, row: Row) -> list[str] | None:
        """What changes, in words. None while her type is an open question."""
        raise NotImplementedError

    def read_sizes(self, boat: Boat, row: Row) -> list[str]:
        raise NotImplementedError

    def plan(self) -> Plan:
        self.table.require("sail_number")
        note_feet(self.table)
        steps: list[Step] = []
        for row in self.table.each_row():
            with self.table.reading(row):
                steps += filter(None, [self._step(row)])
        boats, hulls, answers = (
            list(self.boats.values()),
            list(self.hulls.values()),
            list(self.answers.values()),
        )
        return Plan(steps, lambda: import_fleet(self.actor, boats, self.measurements, hulls, answers))

    def earlier(self, boat: Boat, row: Row) -> list[Measurement]:
        """Under this rule and the row's sail plan, the last first."""
        line = self.own_rule and self.own_rule.pk, squeezed(row.text("sail_plan"))
        return [m for m in self._measured.get(boat.pk, ()) if (m.own_rule_id, squeezed(m.sail_plan)) == line]

    def day_of(self, row: Row) -> date | None:
        day = row.optional("measured_on", parse_date)
        if day and day > self.today:
            raise InputError("This date is in the future.", field="measured_on")
        return day

    def add_measurement(self, new: Measurement, row: Row) -> None:
        day, new.own_rule = self.day_of(row), self.own_rule
        new.measured_on, new.measured_by = day or self.today, self.actor.name
        assign(
            new,
            {"measured_by": row.text("measured_by"), "sail_plan": new.boat.plan_named(row.text("sail_plan"))},
        )
        self.measurements.append(new)
        if not day:
            self.table.warn(say("No date of measurement is given, so today is noted."), row)
        if not row.text("measured_by"):
            self.table.warn(say("No measurer is named, so you are noted as the measurer."), row)

    def _step(self, row: Row) -> Step | None:
        sail_number = row.required("sail_number", parse_sail_number)
        known = self._index.find(sail_number, row.text("name"), row.text("register_number"), loosely=False)
        boat = known or Boat()
        key = id(boat), squeezed(row.text("sail_plan"))
        if key in self._first_rows:
            raise InputError(
                "Row %(row)s is the same boat.", field="sail_number", row=self._first_rows[key].place
            )
        details = self.read_type(boat, row) if row.text("type") or not known else []
        if details is None:
            return None
        values = {column: row.text(column) for column in TEXT_COLUMNS}
        details += assign(boat, values | {"build_year": row.optional("build_year", parse_whole)})
        if known is None:
            assign(boat, {"sail_number": sail_number, "name": boat.name or sail_number})
            details += [
                _("Shares her sail number with %(boat)s.") % {"boat": twin}
                for twin in self._index.with_number(sail_number)[:3]
            ]
        is_changed, count = known is None or bool(details), len(self.measurements)
        details += self.read_sizes(boat, row)
        if known is None:
            for twin, why in self._twins.of(boat, self.measurements[count:])[:3]:
                self.table.warn(say("%(cause)s", cause=twin_warning(twin, why)), row)
            self._index.add(boat)
            self._twins.add(boat, self.measurements[count:])
        self._first_rows[key] = row
        self.boats |= {id(boat): boat} if is_changed else {}
        label = f"{boat}, {row.text('sail_plan')}".removesuffix(", ")
        return Step.of(row, label, verdict_of(known is None, details), details)
