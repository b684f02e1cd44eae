"""Exact arithmetic for official figures."""

from collections.abc import Iterable
from decimal import MAX_PREC, ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

Exact = int | Decimal | Fraction

EXACT = Context(prec=MAX_PREC, rounding=ROUND_HALF_UP)  # not for division
_ONE = Decimal(1)


def round_half_up(value: Exact, decimals: int = 0) -> Decimal:
    """The one rounding of every official figure: a half goes away from zero."""
    if decimals == 0 and isinstance(value, Decimal) and value > 0:  # every corrected time
        return EXACT.quantize(value, _ONE)
    numerator, denominator = value.as_integer_ratio()
    units = (2 * abs(numerator) * 10**decimals + denominator) // (2 * denominator)
    return Decimal(-units if numerator < 0 else units).scaleb(-decimals)


def exact_sum(values: Iterable[Exact]) -> Fraction:
    numerator, denominator = 0, 1
    for top, bottom in (value.as_integer_ratio() for value in values):
        numerator, denominator = numerator * bottom + top * denominator, denominator * bottom
    return Fraction(numerator, denominator)


def decimals_of(value: Decimal) -> int:
    return max(0, -int(value.as_tuple().exponent))


def trimmed(value: Decimal, decimals: int = 0) -> Decimal:
    """The same number without trailing zeros, but with at least `decimals` decimals."""
    return round_half_up(value, max(decimals, decimals_of(value.normalize())))
