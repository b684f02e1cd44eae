"""A fleet file under a class's own rule: its inputs are the columns."""

import re
from collections import Counter
from collections.abc import Collection
from functools import partial

from handicap.messages import say
from handicap.rule.current import Current, tcf_in_current
from handicap.rule.formulas.model import FormulaRule, Input
from handicap.rule.formulas.working import work_out
from handicap.sheets.columns import FLEET_COLUMNS, Columns
from handicap.sheets.fleet import RatedBoat, RatedFleet, other_tcf, parse_sail_number, rate_rows
from handicap.sheets.numbers import not_a_number, number_and_unit, parse_number
from handicap.sheets.problems import Problem
from handicap.sheets.table import Row, Table
from handicap.sheets.units import UNITS, parse_size
from handicap.text import squeezed

BESIDE_THE_INPUTS = ("sail_number", "name", "fleet", "rating")
_UNIT_IN_NAME = re.compile(r"_(m|m2|kg)$")


def rule_columns(rule: FormulaRule, beside: Collection[str] = BESIDE_THE_INPUTS) -> Columns:
    """An input goes by its name, else by a label, else by the usual synonyms. No word has two meanings."""
    words = {name: [name] for name in (*beside, *(each.name for each in rule.inputs))}
    labels = {each.name: {each.label.nl, each.label.en} - {""} for each in rule.inputs}
    for offered in (labels, {name: set(FLEET_COLUMNS.get(name, ())) for name in words}):
        uses = Counter(spelling for own in offered.values() for spelling in set(map(squeezed, own)))
        taken = {"", *(squeezed(word) for own in words.values() for word in own)}
        for name, own in offered.items():
            words[name] += sorted(
                word for word in own if uses[squeezed(word)] == 1 and squeezed(word) not in taken
            )
    return {name: tuple(own) for name, own in words.items()}


def parse_input(text: str, wanted: Input, in_heading: str = "") -> str:
    """As `work_out` takes it, in the input's own unit."""
    if wanted.choices:
        return wanted.chosen(text).name
    in_name = _UNIT_IN_NAME.search(wanted.name)
    if unit := UNITS.get(squeezed(wanted.unit.replace("°", "deg") or (in_name[1] if in_name else ""))):
        return f"{parse_size(text, unit, in_heading):f}"
    number, written_unit = number_and_unit(text)
    if written_unit not in ("", wanted.unit.lower()):
        raise not_a_number(text)
    return f"{number:f}"


def require_inputs(table: Table, rule: FormulaRule) -> None:
    table.require(*rule.needed)
    absent = [each.name for each in rule.inputs if each.name not in table.names]
    if absent and any(not column.name and any(column.values) for column in table.columns):
        message = say(
            "No column was found for %(names)s, so the rule's default counts.", names=", ".join(absent)
        )
        table.warnings.append(Problem(message))


def sizes_in(row: Row, rule: FormulaRule) -> dict[str, str]:
    """Of the cells that are filled."""
    sizes = {
        each.name: row.optional(each.name, partial(parse_input, wanted=each, in_heading=_unit_of(row, each)))
        for each in rule.inputs
    }
    return {name: size for name, size in sizes.items() if size}


def _unit_of(row: Row, wanted: Input) -> str:
    """The "h" in an input's own name "mast_h" is no hour."""
    column = row.origin.columns.get(wanted.name)
    own = map(squeezed, (wanted.name, wanted.label.en, wanted.label.nl))
    return column.unit if column and squeezed(column.written) not in own else ""


def read_fleet_under(table: Table, rule: FormulaRule, current: Current | None = None) -> RatedFleet:
    table.raise_errors()
    table.require("sail_number")
    require_inputs(table, rule)

    def rated_boat(row: Row) -> RatedBoat:
        sail_number, working = (
            row.required("sail_number", parse_sail_number),
            work_out(rule, sizes_in(row, rule)),
        )
        warnings = [say("%(cause)s", cause=text) for text in working.warnings]
        given = None if "rating" in working.inputs else row.optional("rating", parse_number)
        warnings += [other_tcf(given, working.tcf)] if given not in (None, working.tcf) else []
        factors = {
            band: tcf_in_current(factor, current) if current else factor
            for band, factor in {"": working.tcf, **working.bands}.items()
        }
        name, fleet, boat_type = map(row.text, ("name", "fleet", "type"))
        return RatedBoat(row, sail_number, name, fleet, boat_type, factors.pop(""), tuple(warnings), factors)

    return rate_rows(table, rated_boat)
