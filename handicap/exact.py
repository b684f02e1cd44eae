"""Exact arithmetic for official figures."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

Exact = int | Decimal | Fraction


def round_half_up(value: Exact, decimals: int = 0) -> Decimal:
    """The one rounding of every official figure: a half goes away from zero."""
    numerator, denominator = value.as_integer_ratio()
    units = nearest_whole(abs(numerator) * 10**decimals, denominator)
    return Decimal(-units if numerator < 0 else units).scaleb(-decimals)


def nearest_whole(numerator: int, denominator: int) -> int:
    """The heart of `round_half_up`, for a fraction that is not negative."""
    return (2 * numerator + denominator) // (2 * denominator)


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
