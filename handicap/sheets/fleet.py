"""A fleet file: one row of measurements per boat."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from handicap.exact import trimmed
from handicap.messages import InputError, Message, say
from handicap.rule.boat import MeasuredBoat, Propeller
from handicap.rule.current import Current, tcf_in_current
from handicap.rule.tcf import rate, rating_warnings
from handicap.rule.version import KEEL_YACHT, OTHER_TYPE, RULE_1963
from handicap.scoring.sail_numbers import SailNumber
from handicap.sheets.numbers import parse_number, shortened
from handicap.sheets.problems import Problem
from handicap.sheets.table import Row, Table
from handicap.text import squeezed

UNRATED_SPELLINGS = {
    **dict.fromkeys(("keelyacht", "kieljacht", "scherpjacht", "keelboat", "kielboot"), KEEL_YACHT),
    **dict.fromkeys(("other", "othertype", "ander", "anders", "andertype", "overig"), OTHER_TYPE),
}
SIZE_COLUMNS = ("length_m", "beam_m", "sail_area_m2")
METRES_PER = {"": Decimal(1), "m": Decimal(1), "cm": Decimal("0.01"), "mm": Decimal("0.001")}
ANSWERS = {
    **dict.fromkeys(("yes", "y", "ja", "j", "true", "waar", "1", "x"), True),
    **dict.fromkeys(("no", "n", "nee", "false", "onwaar", "0"), False),
}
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
    row: int
    sail_number: str
    name: str
    fleet: str
    type: str
    tcf: Decimal | None
    warnings: tuple[Message, ...]


@dataclass(frozen=True)
class RatedFleet:
    boats: tuple[RatedBoat, ...]
    warnings: tuple[Problem, ...]


def read_fleet(table: Table, current: Current | None = None) -> RatedFleet:
    table.raise_errors()
    table.require("sail_number")
    if "rating" not in table.headings:
        table.require("type")
        if any(squeezed(row.text("type")) not in UNRATED_SPELLINGS for row in table.rows):
            table.require(*SIZE_COLUMNS)
    boats = []
    first_rows: dict[tuple[str, SailNumber], int] = {}
    for row in table.rows:
        with table.reading(row.number):
            boat = _rated_boat(table, row, current)
            boats.append(boat)
            first = first_rows.setdefault((squeezed(boat.fleet), SailNumber.of(boat.sail_number)), row.number)
            if first != row.number:
                table.warn(say("Row %(row)s has the same sail number.", row=first), row.number, "sail_number")
    table.raise_errors()
    return RatedFleet(tuple(boats), tuple(table.warnings))


def parse_sail_number(text: str) -> str:
    if not SailNumber.of(text).key:
        raise InputError('"%(text)s" is not a sail number.', text=shortened(text))
    return text


def has_sizes(row: Row) -> bool:
    return any(row.text(column) for column in SIZE_COLUMNS)


def _rated_boat(table: Table, row: Row, current: Current | None) -> RatedBoat:
    sail_number, tcf = row.required("sail_number", parse_sail_number), row.optional("rating", parse_number)
    is_unrated = squeezed(row.text("type")) in UNRATED_SPELLINGS
    if tcf is not None and (is_unrated or not has_sizes(row)):
        tcf = trimmed(tcf, RULE_1963.decimals)
        warnings = [say("Her rating is taken as given, not worked out.")]
    elif is_unrated:
        warnings = [say("The rule gives a keel yacht, or a boat of another type, no TCF.")]
    else:
        rating = rate(measured_boat(table, row, row.required("type", str)))
        warnings = [*rating_warnings(rating), *assumptions(table, row)]
        if tcf not in (None, rating.tcf):
            warnings.append(
                say("The file says %(given)s, but her measurements give %(tcf)s.", given=tcf, tcf=rating.tcf)
            )
        tcf = rating.tcf
    try:
        tcf = tcf_in_current(tcf, current) if tcf and current else tcf
    except InputError as error:
        error.field = ""
        raise
    name, fleet, boat_type = map(row.text, ("name", "fleet", "type"))
    return RatedBoat(row.number, sail_number, name, fleet, boat_type, tcf, tuple(warnings))


def assumptions(table: Table, row: Row) -> Iterator[Message]:
    if not row.text("cabin"):
        yield say("It is not stated whether she has a cabin. She is rated with one.")
    if "propeller" not in table.headings:
        yield say("No propeller is stated. She is rated without one.")


def measured_boat(table: Table, row: Row, boat_type: str) -> MeasuredBoat:
    def metres(column: str) -> partial[Decimal]:
        return partial(parse_length, unit=table.unit(column))

    if table.unit("sail_area_m2") not in ("", "m2"):
        raise InputError("Give the sail area in square metres.", field="sail_area_m2")
    return MeasuredBoat(
        type=boat_type,
        length_m=row.required("length_m", metres("length_m")),
        beam_m=row.required("beam_m", metres("beam_m")),
        sail_area_m2=row.required("sail_area_m2", partial(parse_number, unit="m2")),
        cabin=row.optional("cabin", _parse_cabin) is not False,
        propeller=row.optional("propeller", parse_propeller) or Propeller.NONE,
        propeller_diameter_m=row.optional("propeller_diameter_m", metres("propeller_diameter_m")),
        propeller_factor=row.optional("propeller_factor", parse_number),
    )


def parse_length(text: str, unit: str) -> Decimal:
    if unit not in METRES_PER:
        raise InputError("Give lengths in metres, not in %(unit)s.", unit=unit)
    return parse_number(text, unit or "m") * METRES_PER[unit]


def _parse_cabin(text: str) -> bool:
    if squeezed(text) not in CABINS:
        raise InputError('"%(text)s" does not say whether she has a cabin. Write yes or no.', text=text)
    return CABINS[squeezed(text)]


def parse_propeller(text: str) -> Propeller:
    if squeezed(text) not in PROPELLERS:
        raise InputError(
            '"%(text)s" is not a propeller. Write none, 2-blade, 3-blade, 4-blade or other.', text=text
        )
    return PROPELLERS[squeezed(text)]
