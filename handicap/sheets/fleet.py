"""A fleet file: one row of measurements per boat."""

from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from handicap.messages import InputError, Message, say
from handicap.rule.boat import MeasuredBoat, Propeller
from handicap.rule.current import Current, tcf_in_current
from handicap.rule.tcf import rate, rating_warnings
from handicap.rule.version import KEEL_YACHT
from handicap.scoring.sail_numbers import SailNumber
from handicap.sheets.columns import FLEET_COLUMNS
from handicap.sheets.numbers import parse_number, shortened
from handicap.sheets.problems import Problem
from handicap.sheets.table import Row, Table, read_table
from handicap.text import squeezed

KEEL_YACHTS = {squeezed(KEEL_YACHT), "kieljacht", "scherpjacht", "keelboat", "kielboot"}
METRES_PER = {"": Decimal(1), "m": Decimal(1), "cm": Decimal("0.01"), "mm": Decimal("0.001")}
CABINS = dict.fromkeys(("yes", "y", "ja", "j", "true", "waar", "1", "x", "cabin", "kajuit"), True) | (
    dict.fromkeys(("no", "n", "nee", "false", "onwaar", "0", "open", "geen", "none"), False)
)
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


def read_fleet(content: bytes, current: Current | None = None) -> RatedFleet:
    table = read_table(content, FLEET_COLUMNS)
    table.require("sail_number", "type")
    if any(squeezed(row.text("type")) not in KEEL_YACHTS for row in table.rows):
        table.require("length_m", "beam_m", "sail_area_m2")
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


def _rated_boat(table: Table, row: Row, current: Current | None) -> RatedBoat:
    sail_number, boat_type = row.required("sail_number", parse_sail_number), row.required("type", str)
    tcf = None
    if squeezed(boat_type) in KEEL_YACHTS:
        warnings = [say("The rule gives a keel yacht no TCF.")]
    else:
        rating = rate(_measured_boat(table, row, boat_type))
        warnings = list(rating_warnings(rating))
        if not row.text("cabin"):
            warnings.append(say("It is not stated whether she has a cabin. She is rated with one."))
        if "propeller" not in table.headings:
            warnings.append(say("No propeller is stated. She is rated without one."))
        try:
            tcf = tcf_in_current(rating.tcf, current) if current else rating.tcf
        except InputError as error:
            error.field = ""
            raise
    return RatedBoat(
        row.number, sail_number, row.text("name"), row.text("fleet"), boat_type, tcf, tuple(warnings)
    )


def _measured_boat(table: Table, row: Row, boat_type: str) -> MeasuredBoat:
    def metres(column: str) -> partial[Decimal]:
        return partial(_parse_length, unit=table.unit(column))

    if table.unit("sail_area_m2") not in ("", "m2"):
        raise InputError("Give the sail area in square metres.", field="sail_area_m2")
    return MeasuredBoat(
        type=boat_type,
        length_m=row.required("length_m", metres("length_m")),
        beam_m=row.required("beam_m", metres("beam_m")),
        sail_area_m2=row.required("sail_area_m2", partial(parse_number, unit="m2")),
        cabin=row.optional("cabin", _parse_cabin) is not False,
        propeller=row.optional("propeller", _parse_propeller) or Propeller.NONE,
        propeller_diameter_m=row.optional("propeller_diameter_m", metres("propeller_diameter_m")),
        propeller_factor=row.optional("propeller_factor", parse_number),
    )


def _parse_length(text: str, unit: str) -> Decimal:
    if unit not in METRES_PER:
        raise InputError("Give lengths in metres, not in %(unit)s.", unit=unit)
    return parse_number(text, unit or "m") * METRES_PER[unit]


def _parse_cabin(text: str) -> bool:
    if squeezed(text) not in CABINS:
        raise InputError('"%(text)s" does not say whether she has a cabin. Write yes or no.', text=text)
    return CABINS[squeezed(text)]


def _parse_propeller(text: str) -> Propeller:
    if squeezed(text) not in PROPELLERS:
        raise InputError(
            '"%(text)s" is not a propeller. Write none, 2-blade, 3-blade, 4-blade or other.', text=text
        )
    return PROPELLERS[squeezed(text)]
