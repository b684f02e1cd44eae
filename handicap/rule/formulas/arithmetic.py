"""The operators and functions of a formula, in decimals."""

from collections.abc import Callable
from decimal import Context, Decimal, DivisionByZero, InvalidOperation, Overflow
from operator import eq, ge, gt, le, lt, ne

from handicap.exact import round_half_up
from handicap.messages import InputError

LARGEST = Decimal(10**15)
MOST_DECIMALS = 12
_DIGITS = Context(prec=50, Emin=-99, Emax=99, traps=[DivisionByZero, InvalidOperation, Overflow])
_FINEST = Decimal("1e-28")


def settled(value: Decimal) -> Decimal:
    """Without the dust of the last digits, so that 1 / 3 * 3 equals 1 and an exact half rounds up."""
    return _DIGITS.quantize(value, _FINEST)


def bounded(operation: Callable[..., Decimal], *operands: Decimal) -> Decimal:
    try:
        value = operation(*operands)
    except Overflow:
        value = LARGEST
    if value.copy_abs() >= LARGEST:
        raise InputError("This gives a number of more than fifteen digits.")
    return value


def _divide(numerator: Decimal, divisor: Decimal) -> Decimal:
    if not settled(divisor):
        raise InputError("This divides by zero.")
    return _DIGITS.divide(numerator, divisor)


def _power(base: Decimal, exponent: Decimal) -> Decimal:
    is_whole = settled(exponent) == int(settled(exponent))
    if not settled(base):
        if settled(exponent) <= 0:
            raise InputError("Zero has no power of zero or less.")
        return Decimal(0)
    if base < 0 and not is_whole:
        raise InputError("This takes the root of a negative number.")
    return _DIGITS.power(base, int(settled(exponent)) if is_whole else exponent)


def _root(value: Decimal) -> Decimal:
    if settled(value) < 0:
        raise InputError("This takes the root of a negative number.")
    return _DIGITS.sqrt(value) if settled(value) else Decimal(0)


def _above_zero(value: Decimal) -> Decimal:
    if settled(value) <= 0:
        raise InputError("A logarithm needs a number above zero.")
    return value


def _round(value: Decimal, decimals: Decimal) -> Decimal:
    if settled(decimals) not in range(-MOST_DECIMALS, MOST_DECIMALS + 1):
        raise InputError("round needs a whole number of decimals, at most %(most)s.", most=MOST_DECIMALS)
    places = int(settled(decimals))
    return round_half_up(settled(value).scaleb(places, _DIGITS)).scaleb(-places, _DIGITS)


def _comparison(holds: Callable[[Decimal, Decimal], bool]) -> Callable[[Decimal, Decimal], bool]:
    return lambda left, right: holds(settled(left), settled(right))


OPERATORS: dict[str, Callable[[Decimal, Decimal], Decimal]] = {
    "+": _DIGITS.add,
    "-": _DIGITS.subtract,
    "*": _DIGITS.multiply,
    "/": _divide,
    "**": _power,
}
COMPARISONS = {
    sign: _comparison(holds)
    for sign, holds in {"<": lt, "<=": le, ">": gt, ">=": ge, "==": eq, "!=": ne}.items()
}
# With the number of arguments; None for any.
FUNCTIONS: dict[str, tuple[Callable[..., Decimal], int | None]] = {
    "sqrt": (_root, 1),
    "abs": (Decimal.copy_abs, 1),
    "min": (min, None),
    "max": (max, None),
    "ln": (lambda value: _DIGITS.ln(_above_zero(value)), 1),
    "log10": (lambda value: _DIGITS.log10(_above_zero(value)), 1),
    "round": (_round, 2),
}
