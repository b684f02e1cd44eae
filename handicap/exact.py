"""Exact arithmetic for official figures."""

from decimal import MAX_PREC, Context, Decimal
from fractions import Fraction

Exact = int | Decimal | Fraction
# For sums and products only: a division would never end.
UNROUNDED = Context(prec=MAX_PREC)


def round_half_up(value: Exact, decimals: int = 0, over: Exact = 1) -> Decimal:
    """The one rounding of every official figure: a half goes away from zero.

    `over` is a divisor above zero.
    """
    numerator, denominator = value.as_integer_ratio()
    if over != 1:
        top, bottom = over.as_integer_ratio()
        numerator, denominator = numerator * bottom, denominator * top
    units = nearest_whole(abs(numerator) * 10**decimals, denominator)
    return Decimal(-units if numerator < 0 else units).scaleb(-decimals)


def nearest_whole(numerator: int, denominator: int) -> int:
    """The heart of `round_half_up`, for a fraction that is not negative."""
    return (2 * numerator + denominator) // (2 * denominator)


def decimals_of(value: Decimal) -> int:
    return max(0, -int(value.as_tuple().exponent))


def trimmed(value: Decimal, decimals: int = 0) -> Decimal:
    """The same number without trailing zeros, but with at least `decimals` decimals."""
    return round_half_up(value, max(decimals, decimals_of(value.normalize())))
