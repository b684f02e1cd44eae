"""Corrected times (A3), and what follows from them."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from math import ceil

from handicap.exact import nearest_whole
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


def corrected_units(
    runs: Iterable[tuple[int | None, Decimal | None]], system: System, decimals: int = 0
) -> list[int | None]:
    """Corrected times in units of their last decimal. None where the elapsed time or rating is missing."""
    ratio_of = _units_per_second(system, decimals)
    return [
        None
        if elapsed_s is None or (ratio := ratio_of(rating)) is None
        else nearest_whole(elapsed_s * ratio[0], ratio[1])
        for elapsed_s, rating in runs
    ]


@cache
def _units_per_second(system: System, decimals: int) -> Callable[[Decimal | None], tuple[int, int] | None]:
    @lru_cache(maxsize=4096)
    def ratio_of(rating: Decimal | None) -> tuple[int, int] | None:
        factor = time_factor(rating, system)
        return None if factor is None else (factor.numerator * 10**decimals, factor.denominator)

    return ratio_of


@cache
def seconds_from_units(decimals: int) -> Callable[[int | None], Decimal | None]:
    @lru_cache(maxsize=2**15)  # times recur, and one copy of each keeps a large series in the CPU's cache
    def in_seconds(units: int | None) -> Decimal | None:
        return None if units is None else Decimal(units).scaleb(-decimals)

    return in_seconds


def seconds_to_beat(elapsed_s: int, factor: Fraction, rival_s: Decimal, decimals: int = 0) -> int:
    """How much sooner she had to finish for a corrected time below the rival's, not merely equal."""
    rounds_to_rival_from = Fraction(rival_s) - Fraction(1, 2 * 10**decimals)
    return elapsed_s - (ceil(rounds_to_rival_from / factor) - 1)
