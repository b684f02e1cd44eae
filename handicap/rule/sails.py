"""The sail area Z, added up from measured sails."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from handicap.exact import round_half_up
from handicap.messages import InputError
from handicap.rule.version import Rule

AREA_DECIMALS = 2
SHORTEST_SIDE_M, LONGEST_SIDE_M = Decimal("0.001"), 50


class SailKind(StrEnum):
    GAFF_MAINSAIL = "mainsail"
    FORETRIANGLE = "foretriangle"
    BOWSPRIT_JIB = "bowsprit_jib"
    OTHER = "other"


# The diagonal runs from the throat to the clew.
SIDES = {
    SailKind.GAFF_MAINSAIL: ("luff", "foot", "leech", "head", "diagonal"),
    SailKind.FORETRIANGLE: ("base", "height"),
    SailKind.BOWSPRIT_JIB: ("luff", "foot", "leech"),
    SailKind.OTHER: ("luff", "foot", "leech"),
}


@dataclass(frozen=True)
class Sail:
    kind: SailKind
    sides_m: tuple[Decimal, ...]  # in the order of SIDES


@dataclass(frozen=True)
class CountedSail:
    sail: Sail
    area_m2: Decimal
    weight: Decimal
    counted_m2: Decimal


def count_sail(sail: Sail, rule: Rule) -> CountedSail:
    """Areas are rounded before they are weighted and added, so that the printed figures add up."""
    weight = {
        SailKind.GAFF_MAINSAIL: rule.mainsail_weight,
        SailKind.FORETRIANGLE: rule.foretriangle_weight,
        SailKind.BOWSPRIT_JIB: rule.bowsprit_jib_weight,
        SailKind.OTHER: rule.other_sail_weight,
    }[sail.kind]
    area = sail_area(sail)
    return CountedSail(sail, area, weight, round_half_up(area * weight, AREA_DECIMALS))


def sail_area(sail: Sail) -> Decimal:
    if len(sail.sides_m) != len(SIDES[sail.kind]) or not all(
        side.is_finite() and side >= SHORTEST_SIDE_M for side in sail.sides_m
    ):
        raise InputError("Give every length of this sail, each above zero.")
    if max(sail.sides_m) > LONGEST_SIDE_M:
        raise InputError(
            "A side of %(side)s m is impossible. Was it typed in centimetres?", side=max(sail.sides_m)
        )
    if sail.kind is SailKind.GAFF_MAINSAIL:
        luff, foot, leech, head, diagonal = sail.sides_m
        area = _triangle(luff, foot, diagonal) + _triangle(head, leech, diagonal)
    elif sail.kind is SailKind.FORETRIANGLE:
        base, height = sail.sides_m
        area = base * height / 2
    else:
        area = _triangle(*sail.sides_m)
    return round_half_up(area, AREA_DECIMALS)


def _triangle(a: Decimal, b: Decimal, c: Decimal) -> Decimal:
    """Heron's formula."""
    half = (a + b + c) / 2
    if half <= max(a, b, c):
        raise InputError(
            "%(a)s, %(b)s and %(c)s m do not make a triangle: one is as long as the other two together.",
            a=a,
            b=b,
            c=c,
        )
    return (half * (half - a) * (half - b) * (half - c)).sqrt()
