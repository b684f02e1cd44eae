"""TCF' = 1 − (1 − TCF) / p, the correction for running water (section 17)."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction

from handicap.exact import decimals_of, round_half_up, trimmed
from handicap.messages import InputError
from handicap.rule.version import RULE_1963, Rule

KMH_PER_KNOT = Decimal("1.852")
KMH_PER_MS = Decimal("3.6")
FASTEST_RIVER_KMH = 15


class Water(StrEnum):
    TIDAL = "tidal"  # speed in knots
    RIVER = "river"  # speed in km/h


@dataclass(frozen=True)
class Current:
    water: Water
    speed: Decimal  # positive is with the boats, on balance over the course


def current_factor(current: Current, rule: Rule = RULE_1963) -> Decimal:
    """The paper's p."""
    if current.water is Water.RIVER:
        if abs(current.speed) > FASTEST_RIVER_KMH:
            raise InputError(
                "No boat could stem a river of %(speed)s km/h. Check the decimal sign.",
                field="current_speed",
                speed=abs(current.speed),
            )
        return trimmed(1 + rule.river_per_kmh * current.speed)
    factors = [band.p for band in rule.tidal_bands if band.from_kn <= current.speed <= band.to_kn]
    if not factors:
        raise InputError(
            "The tidal table runs from %(lowest)s to %(highest)s knots. "
            "For a stronger current, use the river formula (1 knot is 1.852 km/h).",
            field="current_speed",
            lowest=rule.tidal_bands[0].from_kn,
            highest=rule.tidal_bands[-1].to_kn,
        )
    # The paper leaves the boundaries open; here they take the weaker correction.
    return min(factors, key=lambda p: abs(p - 1))


def tcf_in_current(tcf: Decimal, current: Current, rule: Rule = RULE_1963) -> Decimal:
    """From the rounded TCF to the same decimals, so that a sailor can redo the sum."""
    p = current_factor(current, rule)
    against_kmh = -current.speed * (KMH_PER_KNOT if current.water is Water.TIDAL else 1)
    boat_kmh = tcf * rule.standard_speed_ms * KMH_PER_MS
    corrected = corrected_for(tcf, p) if against_kmh < boat_kmh and p > 0 else Decimal(0)
    if corrected <= 0:
        raise InputError(
            "A boat with TCF %(tcf)s sails about %(speed)s km/h and could not stem this current.",
            field="current_speed",
            tcf=tcf,
            speed=round_half_up(boat_kmh, 1),
        )
    return corrected


def corrected_for(tcf: Decimal, p: Decimal) -> Decimal:
    return round_half_up(1 - (1 - Fraction(tcf)) / Fraction(p), decimals_of(tcf))
