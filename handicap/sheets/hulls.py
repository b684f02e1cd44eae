"""What the speed model can use of a fleet file, a pasted table of offsets, and the polar file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

from handicap.messages import InputError, Message, say
from handicap.rule.boat import Propeller
from handicap.rule.tcf import rate, rating_warnings
from handicap.rule.version import KEEL_YACHT, OTHER_TYPE, RULE_1963
from handicap.sheets.fleet import (
    UNRATED_SPELLINGS,
    assumptions,
    has_sizes,
    measured_boat,
    parse_length,
    parse_propeller,
    parse_sail_number,
)
from handicap.sheets.numbers import parse_kilograms, parse_number
from handicap.sheets.problems import Problem
from handicap.sheets.table import BLANKS, Row, Table
from handicap.text import squeezed
from handicap.vpp.particulars import (
    OPTIONAL,
    POSSIBLE,
    UNRATED_ONLY,
    Offsets,
    Subject,
    keel_yacht_subject,
    rated_subject,
)

MOST_OFFSET_CHARACTERS = 100_000


@dataclass(frozen=True)
class ListedBoat:
    row: int
    sail_number: str
    name: str
    subject: Subject | None
    warnings: tuple[Message, ...]


def read_subjects(table: Table) -> tuple[list[ListedBoat], list[Problem]]:
    table.raise_errors()
    table.require("sail_number", "type", "beam_m")
    if any(squeezed(row.text("type")) not in UNRATED_SPELLINGS for row in table.rows):
        table.require("length_m", "sail_area_m2")
    boats = []
    for row in table.rows:
        with table.reading(row.number):
            sail_number = row.required("sail_number", parse_sail_number)
            boats.append(ListedBoat(row.number, sail_number, row.text("name"), *_subject(table, row)))
    table.raise_errors()
    return boats, table.warnings


def _subject(table: Table, row: Row) -> tuple[Subject | None, tuple[Message, ...]]:
    boat_type = row.required("type", str)
    unrated = UNRATED_SPELLINGS.get(squeezed(boat_type))
    if unrated == OTHER_TYPE:
        return None, (say("The speed model does not know her type."),)
    if unrated == KEEL_YACHT:
        sizes: dict[str, Any] = hull_sizes(table, row, (*UNRATED_ONLY, "sail_area_m2", *OPTIONAL))
        sizes["propeller"] = row.optional("propeller", parse_propeller) or Propeller.NONE
        return keel_yacht_subject(sizes), ()
    if row.text("rating") and not has_sizes(row):
        return None, (say("She has not been measured."),)
    rating = rate(measured_boat(table, row, boat_type))
    subject = rated_subject(rating, RULE_1963, hull_sizes(table, row, OPTIONAL))
    return subject, (*rating_warnings(rating), *assumptions(table, row))


def hull_sizes(table: Table, row: Row, names: Sequence[str]) -> dict[str, Decimal]:
    """Those that the row gives. A zero where there can be none is a cell that was not filled in."""
    sizes = {name: row.optional(name, partial(_parse_size, name, table.unit(name))) for name in names}
    may_be_zero = {name for name, (least, _most, _power) in POSSIBLE.items() if least == 0}
    return {name: size for name, size in sizes.items() if size is not None and (size or name in may_be_zero)}


def _parse_size(name: str, stated_unit: str, text: str) -> Decimal:
    unit = name.rpartition("_")[2]
    if unit == "m":
        return parse_length(text, stated_unit)
    if stated_unit not in ("", unit):
        raise InputError("Give this in %(unit)s.", unit=unit)
    return parse_kilograms(text) if unit == "kg" else parse_number(text, "°" if unit == "deg" else unit)


def parse_offsets(text: str) -> Offsets:
    """The first row has the heights; each next one a station and its half-breadths. A blank is no hull."""
    if len(text) > MOST_OFFSET_CHARACTERS:
        raise InputError("This table is too large.", field="offsets")
    spaced = not re.search(r"^\S*,\S*,|, ", text, re.MULTILINE)
    separator = "\t" if "\t" in text else ";" if ";" in text else None if spaced else ","
    rows = [[cell.strip() for cell in line.split(separator)] for line in text.lstrip("\ufeff").splitlines()]
    first, *others = [row for row in rows if any(row)] or [[]]
    # The corner cell may be a label, empty, or lost when the text was trimmed.
    heights = first[1:] if first and not re.match(r"[-+.,]?\d", first[0]) else first
    try:
        return Offsets(
            tuple(float(parse_number(row[0], "m")) for row in others),
            tuple(float(parse_number(cell, "m")) for cell in heights),
            tuple(
                tuple(0.0 if c in BLANKS else float(parse_number(c, "m")) for c in row[1:]) for row in others
            ),
        )
    except InputError as error:
        error.field = "offsets"
        raise


def written_offsets(offsets: Offsets) -> str:
    rows = [(station, *row) for station, row in zip(offsets.stations, offsets.half_breadths, strict=True)]
    lines = [["x \\ z", *map(str, offsets.heights)], *([*map(str, row)] for row in rows)]
    return "\n".join("; ".join(line) for line in lines)


def polar_file(
    winds_kn: Sequence[float], angles_deg: Sequence[float], speed_kn: Sequence[Sequence[float | None]]
) -> bytes:
    """The tab-separated .pol table of routing programs, in which 0 means that she cannot sail there."""
    lines = [["TWA\\TWS", *(f"{wind:g}" for wind in winds_kn)]]
    lines += [
        [f"{angle:g}", *(f"{row[i] or 0:.2f}" for row in speed_kn)] for i, angle in enumerate(angles_deg)
    ]
    return "".join("\t".join(line) + "\r\n" for line in lines).encode()
