"""Boats and their measurements from a fleet file. An empty cell leaves what is known alone."""

from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from handicap.club.imports.plans import Plan, assign
from handicap.club.models import User
from handicap.exact import round_half_up, trimmed
from handicap.messages import InputError, say
from handicap.rule.boat import MeasuredBoat, Propeller
from handicap.rule.tcf import rate, rating_warnings
from handicap.rule.version import KEEL_YACHT, UNRATED_TYPES, Rule
from handicap.sheets.fleet import (
    SIZE_COLUMNS,
    assumptions,
    has_sizes,
    measured_boat,
    other_tcf,
)
from handicap.sheets.hulls import hull_sizes
from handicap.sheets.numbers import parse_number, shortened
from handicap.sheets.table import Row, Table
from handicap.sheets.type_names import UNRATED_SPELLINGS, TypeNames
from handicap.text import squeezed
from handicap.toolkit.wording import figure, translated
from handicap.vpp.particulars import OPTIONAL, UNRATED_ONLY
from measurement.common.working import type_name
from measurement.imports.boat_rows import BoatRows
from measurement.models import Boat, HullData, Measurement, TypeAnswer
from measurement.speed.candidates import subject_of

DECIMALS = {"length_m": 3, "beam_m": 3, "sail_area_m2": 2, "propeller_diameter_m": 3, "propeller_factor": 2}


def plan_fleet(actor: User, table: Table) -> Plan:
    table.pass_over(say("The register does not keep this, so the column was not used."), "fleet")
    if not all(map(has_sizes, table.rows)):
        table.pass_over(say("A rating without measurements goes in under Import declared ratings."), "rating")
    return _Planner(actor, table).plan()


class _Planner(BoatRows):
    def __init__(self, actor: User, table: Table) -> None:
        super().__init__(actor, table)
        self.remembered = {answer.key: answer for answer in TypeAnswer.objects.all()}
        self.types = TypeNames(
            table, self.rule, {key: answer.type for key, answer in self.remembered.items()}
        )

    def read_sizes(self, boat: Boat, row: Row) -> list[str]:
        details = []
        if has_sizes(row) and boat.type not in UNRATED_TYPES:
            self.table.require(*SIZE_COLUMNS)
            details += self._measure(boat, row)
        return details + self._hull(boat, row)

    def _hull(self, boat: Boat, row: Row) -> list[str]:
        sizes = hull_sizes(row, OPTIONAL)
        if not sizes:
            return []
        sizes |= hull_sizes(row, UNRATED_ONLY) if boat.type == KEEL_YACHT else {}
        hull = self.hulls.get(id(boat)) or getattr(boat, "hull", None) or HullData(boat=boat)
        changes = assign(hull, {name: trimmed(round_half_up(size, 3), 0) for name, size in sizes.items()})
        if hull.pk and not changes:
            return []
        just_read = [new for new in self.measurements[-1:] if new.boat is boat]
        try:
            subject_of(boat, next(iter([*just_read, *self.earlier(boat, row)]), None), hull, self.rule)
        except InputError as error:
            if error.field in sizes:  # what is merely missing can be added later
                raise
        self.hulls[id(boat)] = hull
        return changes or [_("Hull and rig, for the speed check.")]

    def read_type(self, boat: Boat, row: Row) -> list[str] | None:
        """She is rated as one of the rule's types, and keeps her owner's word for it."""
        written = row.required("type", str)
        is_hers = squeezed(written) == squeezed(boat.own_type)
        if not (rated_as := self.types.of(row)) and not is_hers:
            message = say('Choose below as which type a "%(type)s" is rated.', type=shortened(written))
            self.types.refuse_once(row, message)
            if all(map(row.text, SIZE_COLUMNS)):
                measured_boat(row, "")  # so that a slip in her sizes shows in the same preview
            return None
        is_answered_anew = self._remember(written, rated_as)
        if is_hers and not is_answered_anew:  # a measurer may have decided otherwise for this boat
            return []
        group = None if rated_as in UNRATED_TYPES else self.rule.group_of(rated_as)
        is_the_rules = squeezed(written) in (group.spellings if group else UNRATED_SPELLINGS)
        is_the_rules = is_the_rules or self.types.meant_by(written) == rated_as
        if is_the_rules and rated_as != boat.type:
            boat.own_type = ""
        changes = assign(
            boat, {"type": rated_as, "own_type": "" if is_the_rules else written}, {"own_type": "type"}
        )
        if boat.pk or is_the_rules:
            return changes
        return [_("%(own)s (rated as %(type)s)") % {"own": written, "type": type_name(rated_as, self.rule)}]

    def _remember(self, written: str, rated_as: str) -> bool:
        """Returns whether the club's answer for this name is a new one."""
        key = squeezed(written)
        answer = self.remembered.get(key) or TypeAnswer(key=key, name=shortened(written)[:40])
        if rated_as and not self.types.known(written) and answer.type != rated_as:
            answer.type, self.answers[key] = rated_as, answer
        return key in self.answers

    def _measure(self, boat: Boat, row: Row) -> list[str]:
        day, earlier = self.day_of(row), self.earlier(boat, row)
        sizes = _as_stored(measured_boat(row, boat.type))
        assumed = [] if earlier else list(assumptions(row))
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
        new = Measurement(boat=boat, cabin=sizes.cabin, propeller=sizes.propeller.value)
        assign(new, {name: getattr(sizes, name) for name in DECIMALS})
        self.add_measurement(new, row)
        values = {
            "length": figure(sizes.length_m, 2),
            "beam": figure(sizes.beam_m, 2),
            "area": figure(rating.sail_area_m2, 2),
            "tcf": figure(rating.tcf),
        }
        if (given := row.optional("rating", parse_number)) not in (None, rating.tcf):
            assumed.append(other_tcf(given, rating.tcf))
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
