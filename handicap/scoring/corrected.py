"""Corrected times (A3), and what follows from them."""

from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import ceil

from handicap.exact import EXACT, round_half_up
from handicap.scoring.model import System

PORTSMOUTH_BASE = 1000


@lru_cache(maxsize=4096)
def time_factor(rating: Decimal | None, system: System) -> Fraction | None:
    """What the elapsed time is multiplied by; None where a rating is needed and missing."""
    if system is System.ARRIVAL:
        return Fraction(1)
    if rating is None:
        return None
    return PORTSMOUTH_BASE / Fraction(rating) if system is System.PORTSMOUTH else Fraction(rating)


def corrected_time(
    elapsed_s: int, rating: Decimal | None, system: System, decimals: int = 0
) -> Decimal | None:
    if system is System.TIME_ON_TIME and rating is not None:
        return round_half_up(EXACT.multiply(rating, elapsed_s), decimals)
    factor = time_factor(rating, system)
    return None if factor is None else round_half_up(elapsed_s * factor, decimals)


def seconds_to_beat(elapsed_s: int, factor: Fraction, rival_s: Decimal, decimals: int = 0) -> int:
    """How much sooner she had to finish for a corrected time below the rival's, not merely equal."""
    rounds_to_rival_from = Fraction(rival_s) - Fraction(1, 2 * 10**decimals)
    return elapsed_s - (ceil(rounds_to_rival_from / factor) - 1)
