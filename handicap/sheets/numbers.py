"""Numbers as people type them, with a point or a comma."""

import re
import unicodedata
from decimal import Decimal

from handicap.messages import InputError

_NUMBER = re.compile(r"([+-]?(?:[0-9]{1,9}(?:[.,][0-9]{0,17})?|[.,][0-9]{1,17})(?:[eE][+-]0?[0-3])?) ?(.*)")
SHOWN_CHARACTERS = 40


def shortened(text: str) -> str:
    return text if len(text) <= SHOWN_CHARACTERS else text[:SHOWN_CHARACTERS] + "…"


def parse_whole(text: str) -> int:
    number = parse_number(text.removesuffix("."))
    if number != int(number) or number <= 0:
        raise InputError('"%(text)s" is not a whole number above zero.', text=shortened(text))
    return int(number)


def parse_kilograms(text: str) -> Decimal:
    """Nobody weighs a boat to the gram, so "6.500" and "6,500" are six and a half tonnes."""
    if grouped := re.fullmatch(r"([1-9][0-9]{0,2})[., ']([0-9]{3}(?![0-9]).*)", text.strip()):
        text = grouped[1] + grouped[2]
    return parse_number(text, "kg")


def parse_number(text: str, unit: str = "") -> Decimal:
    """A point or comma is always the decimal sign."""
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").strip().removeprefix("'")
    found = _NUMBER.fullmatch(plain)
    if not found or found[2].lower() not in ("", unit):
        raise InputError('"%(text)s" is not a number.', text=shortened(text))
    return Decimal(f"{Decimal(found[1].replace(',', '.')):f}")
