"""A fleet file: one row of measurements per boat."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache, lru_cache, partial

from handicap.exact import trimmed
from handicap.messages import InputError, Message, say
from handicap.rule.boat import MeasuredBoat, Propeller
from handicap.rule.current import Current, tcf_in_current
from handicap.rule.limits import warnings_for
from handicap.rule.tcf import tcf_of
from handicap.rule.version import RULE_1963, UNRATED_TYPES
from handicap.scoring.sail_numbers import SailNumber
from handicap.sheets.numbers import parse_number, shortened
from handicap.sheets.problems import Problem
from handicap.sheets.table import Row, Table
from handicap.sheets.type_names import TypeNames
from handicap.sheets.units import FEET, parse_size
from handicap.text import ANSWERS, fleet_key, squeezed

SIZE_COLUMNS = ("length_m", "beam_m", "sail_area_m2")
_IN_FEET = re.compile(r"ft|feet|foot", re.IGNORECASE)
_FIXED_PROPELLER = re.compile(r"vaste?|fixed|schroef|propeller")
CABINS = ANSWERS | {"cabin": True, "kajuit": True, "open": False, "geen": False, "none": False}
PROPELLERS = {
    **dict.fromkeys(("none", "geen", "no", "nee", "0", "false", "onwaar"), Propeller.NONE),
    **dict.fromkeys(("other", "anders", "overig"), Propeller.OTHER),
    **{
        count + ending: propeller
        for propeller, counts in (
            (Propeller.TWO_BLADES, ("2", "two", "twee")),
            (Propeller.THREE_BLADES, ("3", "three", "drie")),
            (Propeller.FOUR_BLADES, ("4", "four", "vier")),
        )
        for count in counts
        for ending in ("", "blade", "blades", "bladed", "blad", "blads", "bladen", "bladig")
    },
}


@dataclass(frozen=True)
class RatedBoat:
    row: Row
    sail_number: str
    name: str
    fleet: str
    type: str
    tcf: Decimal | None
    warnings: tuple[Message, ...]
    bands: dict[str, Decimal] = field(default_factory=dict)


@dataclass(frozen=True)
class RatedFleet:
    boats: tuple[RatedBoat, ...]
    warnings: tuple[Problem, ...]
    title: str


def read_fleet(table: Table, current: Current | None = None) -> RatedFleet:
    table.raise_errors()
    table.require("sail_number")
    types = TypeNames(table, RULE_1963)
    if "rating" not in table.names:
        table.require("type")
    if any(types.needs_sizes(row) and (has_sizes(row) or not row.has("rating")) for row in table.rows):
        table.require(*SIZE_COLUMNS)
    return rate_rows(table, partial(_rated_boat, types=types, current=current))


def rate_rows(table: Table, rated_boat: Callable[[Row], RatedBoat]) -> RatedFleet:
    note_feet(table)
    boats = []
    first_rows: dict[tuple[str, SailNumber], Row] = {}
    for row in table.each_row():
        with table.reading(row):
            boat = rated_boat(row)
            boats.append(boat)
            first = first_rows.setdefault((fleet_key(boat.fleet), SailNumber.of(boat.sail_number)), row)
            if first is not row:
                table.warn(say("Row %(row)s has the same sail number.", row=first.place), row, "sail_number")
    table.raise_errors()
    return RatedFleet(tuple(boats), table.remarks, table.title)


def parse_sail_number(text: str) -> str:
    if not SailNumber.of(text).key:
        raise InputError('"%(text)s" is not a sail number.', text=shortened(text))
    return text


def has_sizes(row: Row) -> bool:
    return any(map(row.cells.get, SIZE_COLUMNS))


def _rated_boat(row: Row, types: TypeNames, current: Current | None) -> RatedBoat:
    sail_number, tcf = row.required("sail_number", parse_sail_number), row.optional("rating", parse_number)
    is_given = tcf is not None and not (has_sizes(row) and types.needs_sizes(row))
    boat_type = "" if is_given else types.of(row)
    if tcf is not None and (is_given or not boat_type):
        tcf = trimmed(tcf, RULE_1963.decimals)
        warnings = [say("Her rating is taken as given, not worked out.")]
    elif not boat_type:
        warnings = [types.left_open(row)]
    elif boat_type in UNRATED_TYPES:
        warnings = [say("The rule gives a keel yacht, or a boat of another type, no TCF.")]
    else:
        boat = measured_boat(row, boat_type)
        assert boat.sail_area_m2 is not None
        worked_out = tcf_of(boat)
        warnings = [*warnings_for(boat, boat.sail_area_m2, RULE_1963), *assumptions(row)]
        if tcf not in (None, worked_out):
            warnings.append(other_tcf(tcf, worked_out))
        tcf = worked_out
    try:
        tcf = tcf_in_current(tcf, current) if tcf and current else tcf
    except InputError as error:
        error.field = ""
        raise
    name, fleet, written_type = map(row.text, ("name", "fleet", "type"))
    return RatedBoat(row, sail_number, name, fleet, written_type, tcf, tuple(warnings))


def other_tcf(given: Decimal | None, tcf: Decimal) -> Message:
    return say("The file says %(given)s, but her measurements give %(tcf)s.", given=given, tcf=tcf)


def assumptions(row: Row) -> Iterator[Message]:
    if not row.text("cabin"):
        yield say("It is not stated whether she has a cabin. She is rated with one.")
    if not row.has("propeller"):
        yield say("No propeller is stated. She is rated without one.")


def note_feet(table: Table) -> None:
    message = say("These are taken to be English feet, of 0.3048 m.")
    for column in (column for column in table.columns if column.name.endswith(("_m", "_m2"))):
        if column.unit in FEET or _IN_FEET.search(" ".join(column.values)):
            table.warnings.append(Problem(message, None, column.label))


def size_in(row: Row, column: str) -> Decimal | None:
    """In the unit with which the column's name ends."""
    return row.optional(column, _size_parser(column, row.unit(column)))


@cache
def _size_parser(column: str, unit: str) -> Callable[[str], Decimal]:
    return lru_cache(maxsize=2**14)(partial(parse_size, wanted=column.rpartition("_")[2], in_heading=unit))


def measured_boat(row: Row, boat_type: str) -> MeasuredBoat:
    length, beam, area = (row.required(name, _size_parser(name, row.unit(name))) for name in SIZE_COLUMNS)
    return MeasuredBoat(
        type=boat_type,
        length_m=length,
        beam_m=beam,
        sail_area_m2=area,
        cabin=row.optional("cabin", _parse_cabin) is not False,
        propeller=row.optional("propeller", parse_propeller) or Propeller.NONE,
        propeller_diameter_m=size_in(row, "propeller_diameter_m"),
        propeller_factor=row.optional("propeller_factor", parse_number),
    )


def _parse_cabin(text: str) -> bool:
    if squeezed(text) not in CABINS:
        raise InputError('"%(text)s" does not say whether she has a cabin. Write yes or no.', text=text)
    return CABINS[squeezed(text)]


def parse_propeller(text: str) -> Propeller:
    if not (propeller := PROPELLERS.get(_FIXED_PROPELLER.sub("", squeezed(text)))):
        raise InputError(
            '"%(text)s" does not say how many blades. Write none, 2-blade, 3-blade or 4-blade. '
            'For a folding one, write "other" and add its diameter and factor.',
            text=shortened(text),
        )
    return propeller
