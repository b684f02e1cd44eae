"""Boats and their measurements under a club's own rule, whose inputs are the columns."""

from decimal import Decimal

from django.utils.translation import gettext as _

from handicap.club.imports.plans import Plan, assign
from handicap.club.models import User
from handicap.exact import round_half_up, trimmed
from handicap.rule.version import OTHER_TYPE
from handicap.sheets.fleet import other_tcf
from handicap.sheets.numbers import parse_number
from handicap.sheets.rule_inputs import require_inputs, sizes_in
from handicap.sheets.table import Row, Table
from handicap.sheets.type_names import type_in
from handicap.toolkit.wording import figure, translated
from measurement.common.rating import rated, warnings_of
from measurement.common.unusual import UsualSizes
from measurement.imports.boat_rows import TEXT_COLUMNS, BoatRows
from measurement.measuring.own_form import MOST_DECIMALS, shown_decimals
from measurement.models import Boat, Measurement, OwnRule

BESIDE_THE_INPUTS = (
    *("sail_number", "type", "build_year", "rating", "sail_plan", "measured_on", "measured_by"),
    *TEXT_COLUMNS,
)


def plan_own_fleet(actor: User, own_rule: OwnRule, table: Table) -> Plan:
    return _Planner(actor, table, own_rule).plan()


class _Planner(BoatRows):
    def __init__(self, actor: User, table: Table, own_rule: OwnRule) -> None:
        super().__init__(actor, table, own_rule)
        self.formulas = own_rule.formulas_on(self.today)
        self.usual = UsualSizes(self.formulas, own_rule.pk)
        table.require("sail_number")
        require_inputs(table, self.formulas)

    def read_type(self, boat: Boat, row: Row) -> list[str]:
        """Vreedenburgh's types play no part here, so none is asked about and a known boat keeps hers."""
        if not boat.type:
            known = type_in(self.rule, row.text("type"))
            assign(
                boat,
                {"type": known or OTHER_TYPE, "own_type": "" if known else row.text("type")},
                {"own_type": "type"},
            )
        return []

    def read_sizes(self, boat: Boat, row: Row) -> list[str]:
        """An empty cell takes the rule's default. A column that the file lacks stays as it was measured."""
        if not (sizes := sizes_in(row, self.formulas)):
            return []
        day, earlier = self.day_of(row), self.earlier(boat, row)
        kept = {name: size for last in earlier[:1] for name, size in last.inputs.items() if not row.has(name)}
        new = Measurement(boat=boat, inputs=kept | self._as_stored(sizes))
        rating = rated(new, self.formulas)
        if any(
            self._values(m) == self._values(new) for m in earlier if m is earlier[0] or m.measured_on == day
        ):
            return []
        self.add_measurement(new, row)
        remarks = [*warnings_of(rating, self.formulas), *self.usual.doubts(new.inputs)]
        given = None if "rating" in sizes else row.optional("rating", parse_number)
        remarks += [other_tcf(given, rating.tcf)] if given not in (None, rating.tcf) else []
        return [_("Measurement: TCF %(tcf)s.") % {"tcf": figure(rating.tcf)}, *map(translated, remarks)]

    def _as_stored(self, sizes: dict[str, str]) -> dict[str, str]:
        """A cell that holds a formula can have more decimals than anyone measures."""
        numbers = (each for each in self.formulas.inputs if each.name in sizes and not each.choices)
        rounded = ((each, round_half_up(Decimal(sizes[each.name]), MOST_DECIMALS)) for each in numbers)
        return sizes | {each.name: f"{trimmed(size, shown_decimals(each)):f}" for each, size in rounded}

    def _values(self, measurement: Measurement) -> list[str | Decimal]:
        """Such that 9 equals 9.00, and a default equals an empty cell."""
        sizes = ((each, measurement.inputs.get(each.name) or each.default) for each in self.formulas.inputs)
        return [Decimal(size) if size and not each.choices else size for each, size in sizes]
