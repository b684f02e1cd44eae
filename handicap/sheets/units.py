"""Units, in a heading or in a cell."""

import re
from decimal import Decimal

from handicap.exact import round_half_up
from handicap.messages import InputError
from handicap.sheets.numbers import not_a_number, number_and_unit
from handicap.text import squeezed

MINUTES_SECONDS, HOURS_MINUTES, IN_FULL = "mm:ss", "h:mm", "h:mm:ss"

_SPELLINGS = {
    "m": "m mtr meter meters metre metres",
    "cm": "cm centimeter centimeters centimetres",
    "dm": "dm",
    "mm": "mm millimeter millimeters millimetres",
    "ft": "ft feet foot",
    "voet": "voet vt",
    "in": "inch inches",
    "m2": "m2 sqm vierkantemeter vierkantemeters squaremetres squaremeters",
    "ft2": "ft2 sqft squarefeet",
    "kg": "kg kilo kilogram",
    "t": "t ton tons tonnes",
    "lb": "lb lbs",
    "deg": "deg graden degrees",
    "h": "h u hh uu hr hrs uur uren hour hours",
    "min": "min mins minuut minuten minute minutes",
    "s": "s ss sec secs seconde seconden secondes second seconds",
    MINUTES_SECONDS: "mmss mss ms minsec minutenseconden minutesseconds",
    HOURS_MINUTES: "hmm hhmm umm uumm hm um uurmin",
    IN_FULL: "hmmss hhmmss ummss uummss hms ums uurminsec",
}
UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
TIME_UNITS = ("h", "min", "s")
CONVERTED_DECIMALS = 6
FEET = ("ft", "ft2")
# No "voet": these boats were built in several, of 0.28 to 0.31 m.
_FACTORS = {
    "m": {"m": "1", "dm": "0.1", "cm": "0.01", "mm": "0.001", "ft": "0.3048"},
    "m2": {"m2": "1", "ft2": "0.09290304"},
    "kg": {"kg": "1", "t": "1000"},
    "deg": {"deg": "1"},
}
_THOUSANDS = re.compile(r"([1-9][0-9]{0,2})[., ']([0-9]{3}(?:[.,][0-9]+)?(?: ?kg)?)", re.IGNORECASE)


def parse_size(text: str, wanted: str, in_heading: str = "") -> Decimal:
    """In the `wanted` unit. One in the cell goes before that of the heading."""
    # Nobody weighs a boat to the gram, so "6.500" and "6,500" are six and a half tonnes.
    if wanted == "kg" and in_heading in ("", "kg") and (grouped := _THOUSANDS.fullmatch(text.strip())):
        text = grouped[1] + grouped[2]
    number, written = number_and_unit(text)
    unit = UNITS.get(squeezed(written.replace("°", "deg"))) if written else in_heading or wanted
    if unit == wanted:
        return number
    if unit is None:
        raise not_a_number(text)
    factors = next((each for each in _FACTORS.values() if wanted in each), {})
    if unit not in factors:
        raise InputError("Give this in %(unit)s, not in %(other)s.", unit=wanted, other=unit)
    size = number * Decimal(factors[unit])
    return (
        size if wanted in _FACTORS else round_half_up(size, CONVERTED_DECIMALS, over=Decimal(factors[wanted]))
    )


def parse_kilograms(text: str) -> Decimal:
    return parse_size(text, "kg")
