"""Numbers as people type them, with a point or a comma."""

import re
import unicodedata
from decimal import Decimal

from handicap.messages import InputError

_NUMBER = re.compile(r"([+-]?(?:[0-9]{1,9}(?:[.,][0-9]{0,17})?|[.,][0-9]{1,17})(?:[eE][+-]0?[0-3])?) ?(.*)")
_PLAIN = re.compile(r"[0-9]{1,9}(?:\.[0-9]{1,17})?")
SHOWN_CHARACTERS = 40


def shortened(text: str) -> str:
    return text if len(text) <= SHOWN_CHARACTERS else text[:SHOWN_CHARACTERS] + "…"


def parse_whole(text: str) -> int:
    number = parse_number(text.removesuffix("."))
    if number != int(number) or number <= 0:
        raise InputError('"%(text)s" is not a whole number above zero.', text=shortened(text))
    return int(number)


def parse_number(text: str, unit: str = "") -> Decimal:
    """A point or comma is always the decimal sign."""
    number, written_unit = number_and_unit(text)
    if written_unit not in ("", unit):
        raise not_a_number(text)
    return number


def number_and_unit(text: str) -> tuple[Decimal, str]:
    if _PLAIN.fullmatch(text):
        return Decimal(text), ""
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").strip().removeprefix("'")
    if not (found := _NUMBER.fullmatch(plain)):
        raise not_a_number(text)
    return Decimal(f"{Decimal(found[1].replace(',', '.')):f}"), found[2].lower()


def not_a_number(text: str) -> InputError:
    return InputError('"%(text)s" is not a number.', text=shortened(text))
