"""A Sailwave rating system as one of ours: by its name, or by what its own expression works out."""

import ast
import operator
from collections.abc import Callable, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from handicap.messages import InputError, Message, say
from handicap.scoring.corrected import time_factor
from handicap.scoring.model import USUAL_PHRF, Phrf, System
from handicap.scoring.systems import check_phrf
from handicap.sheets.numbers import parse_number
from handicap.sheets.sailwave.records import Fields
from handicap.text import squeezed

SYSTEMS = {
    **dict.fromkeys(("none", ""), System.ARRIVAL),
    "tcf": System.TIME_ON_TIME,
    "py": System.PORTSMOUTH,
    # All are elapsed × 100 / number.
    **dict.fromkeys(("sw", "yardstick", "ys", "dys", "texel", "uspn", "vy"), System.SW),
    "phrftot": System.PHRF,
    **dict.fromkeys(("phrftod", "phrf"), System.TIME_ON_DISTANCE),
}
# These multiply by the rating too, but Sailwave changes that rating after every race.
PROGRESSIVE = ("nhc", "echo")
LONGEST_EXPRESSION = 100
_OPERATORS: dict[type, Callable[[Fraction, Fraction], Fraction]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_TRIALS = (3607, 83), (5003, 127), (7919, 1009)  # elapsed times and ratings


def system_of(fields: Fields, notes: list[Message]) -> tuple[System, Phrf]:
    name = fields.get("ratingsystem", "")
    system = System.TIME_ON_TIME if name.lower().startswith(PROGRESSIVE) else SYSTEMS.get(squeezed(name))
    if system is System.PHRF:
        return system, _constants(fields, notes)
    if system:
        return system, USUAL_PHRF
    if squeezed(name) == "custom":
        found = {each for value in fields.values() if (each := _system_in(value, fields))}
        if len(found) == 1:
            return found.pop()
    raise InputError(
        "This fleet is left out: %(system)s is not one of TCF, NHC, ECHO, PY, SW, PHRF and none.", system=name
    )


def _stated_constants(fields: Fields) -> dict[str, Decimal]:
    stated = {}
    for name in "ab":
        with suppress(InputError):
            stated[name] = parse_number(fields.get(f"ratsys{name}", ""))
    return stated


def _constants(fields: Fields, notes: list[Message]) -> Phrf:
    stated = {name: value for name, value in _stated_constants(fields).items() if value}
    phrf = Phrf(**stated)
    if len(stated) < 2:
        notes.append(
            say("The file lacks a constant for PHRF, so A is %(a)s and B is %(b)s.", a=phrf.a, b=phrf.b)
        )
    try:
        check_phrf(phrf)
    except InputError:
        raise InputError(
            "This fleet is left out: %(a)s and %(b)s cannot be A and B of PHRF.", a=phrf.a, b=phrf.b
        ) from None
    return phrf


def _system_in(expression: str, fields: Fields) -> tuple[System, Phrf] | None:
    """An expression of the elapsed time e and the rating r: sailwave.com/rating-system-expression."""
    if len(expression) > LONGEST_EXPRESSION:
        return None
    names = {name: Fraction(value) for name, value in _stated_constants(fields).items()}
    with suppress(SyntaxError, ValueError, KeyError, ZeroDivisionError):
        tree = ast.parse(expression.lower().removeprefix("c").strip(" ="), mode="eval").body
        factors = {r: _value(tree, names | {"e": Fraction(e), "r": Fraction(r)}) / e for e, r in _TRIALS}

        def is_it(system: System, phrf: Phrf = USUAL_PHRF) -> bool:
            return all(time_factor(Decimal(r), system, phrf) == factor for r, factor in factors.items())

        if plain := next(filter(is_it, (System.TIME_ON_TIME, System.PORTSMOUTH, System.SW)), None):
            return plain, USUAL_PHRF
        (low, first), (high, second), _third = factors.items()
        a = (high - low) / (1 / second - 1 / first)
        phrf = Phrf(*(Decimal(each.numerator) / each.denominator for each in (a, a / first - low)))
        check_phrf(phrf)
        if is_it(System.PHRF, phrf):
            return System.PHRF, phrf
    return None


def _value(node: ast.expr, names: Mapping[str, Fraction]) -> Fraction:
    match node:
        case ast.Constant(value=int() | float() as number):
            return Fraction(str(number))
        case ast.Name(id=name):
            return names[name]
        case ast.BinOp(left=left, op=sign, right=right):
            return _OPERATORS[type(sign)](_value(left, names), _value(right, names))
    raise ValueError(node)
