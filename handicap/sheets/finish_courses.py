"""What a finish sheet says of a race's course, and of its rating system: the distance, laps and a heading."""

import re
from collections.abc import Sequence
from decimal import Decimal

from handicap.messages import InputError, say
from handicap.scoring.codes import NO_PLACE
from handicap.scoring.model import System
from handicap.scoring.systems import NAMES, PER_MILE, check_distance, fits
from handicap.sheets.finish_rows import FinishRow
from handicap.sheets.numbers import not_a_number, number_and_unit
from handicap.sheets.table import Row, Table
from handicap.text import folded

MILES = ("", "nm", "zm", "mijl", "zeemijl", "mile", "miles")
_OTHER_UNIT = re.compile(r"\b(?:km|kilomet\w+|m|met(?:er|re)s?)\b")
_NAMED_SYSTEMS = {"sw": System.SW, "phrf": System.PHRF}


def system_in_heading(row: Row) -> System | None:
    """An SW number and a PHRF rating look alike, so only a word can tell them apart."""
    column = row.origin.columns.get("rating")
    words = folded(column.written).split() if column else []
    return next((_NAMED_SYSTEMS[word] for word in words if word in _NAMED_SYSTEMS), None)


def check_heading(row: Row, rating: Decimal, system: System) -> None:
    named = system_in_heading(row)
    if named and named is not system and not {named, system} <= PER_MILE and fits(rating, named):
        raise InputError(
            "By its heading this is %(other)s, not %(system)s.",
            field="rating",
            other=NAMES[named],
            system=NAMES[system],
        )


def parse_distance(text: str) -> Decimal:
    distance_nm, unit = number_and_unit(text)
    if unit not in MILES:
        raise not_a_number(text)
    check_distance(distance_nm)
    return distance_nm


def stated_distance(table: Table, rows: Sequence[FinishRow]) -> Decimal | None:
    """Of one fleet in one race. Written once, it holds for all."""
    first: tuple[Decimal, Row] | None = None
    for row in (each.source for each in rows if each.source.text("distance_nm")):
        with table.reading(row):
            if _OTHER_UNIT.search(folded(row.origin.columns["distance_nm"].written)):
                raise InputError("Give the distance in nautical miles.", field="distance_nm")
            distance_nm = row.required("distance_nm", parse_distance)
            first = first or (distance_nm, row)
            if distance_nm != first[0]:
                raise InputError(
                    "Row %(row)s gives another distance for this fleet and race.",
                    field="distance_nm",
                    row=first[1].place,
                )
    return first[0] if first else None


def refuse_missing_laps(table: Table, rows: Sequence[FinishRow]) -> None:
    """Of one fleet in one race."""
    for row in rows if any(row.laps for row in rows) else ():
        if (row.elapsed_s or row.finish) and not row.laps and row.code not in NO_PLACE:
            message = say("Other boats in this race have a number of laps, so she needs one too.")
            table.refuse(row.source.problem(message, "laps"))
