"""Corrected times (A3), and what follows from them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from math import ceil

from handicap.exact import nearest_whole
from handicap.scoring.model import USUAL_PHRF, Finish, Phrf, Race, System

PORTSMOUTH_BASE, SW_BASE = 1000, 100
BASES = {System.PORTSMOUTH: PORTSMOUTH_BASE, System.SW: SW_BASE}


@lru_cache(maxsize=4096)
def time_factor(rating: Decimal | None, system: System, phrf: Phrf = USUAL_PHRF) -> Fraction | None:
    """What the elapsed time is multiplied by; None where a rating is needed and missing, or gives none."""
    if system is System.ARRIVAL:
        return Fraction(1)
    if rating is None:
        return None
    if system is System.TIME_ON_TIME:
        return Fraction(rating)
    if system is System.TIME_ON_DISTANCE:
        return Fraction(1)
    top, bottom = (phrf.a, phrf.b + rating) if system is System.PHRF else (BASES[system], rating)
    return Fraction(top) / Fraction(bottom) if bottom > 0 else None


def speed_of(rating: Decimal | None, system: System, phrf: Phrf = USUAL_PHRF) -> Fraction | None:
    """Her speed by her rating, as a time factor. For seconds per mile that is an estimate."""
    return time_factor(rating, System.PHRF if system is System.TIME_ON_DISTANCE else system, phrf)


@dataclass(frozen=True, slots=True)
class Correction:
    """One boat's sum: her time × `factor` − `allowance_s`. The factor includes her laps."""

    factor: Fraction
    allowance_s: Fraction = Fraction(0)

    def exact_s(self, elapsed_s: int) -> Fraction:
        return elapsed_s * self.factor - self.allowance_s


@dataclass(frozen=True, slots=True)
class Corrector:
    """What the sums of one fleet's race have in common."""

    system: System
    phrf: Phrf = USUAL_PHRF
    most_laps: int | None = None
    distance_nm: Decimal | None = None
    scratch_rating: Decimal | None = None

    @classmethod
    def of(cls, race: Race) -> "Corrector":
        finishes, scratch = race.finishes.values(), None
        if race.system is System.TIME_ON_DISTANCE:
            ratings = (race.scratch_rating, *(finish.rating for finish in finishes))
            scratch = min((rating for rating in ratings if rating is not None), default=None)
        most_laps = max((f.laps for f in finishes if f.laps and f.elapsed_s), default=None)
        most_laps = most_laps and max(most_laps, race.distance_laps or 0)
        return cls(race.system, race.phrf, most_laps, race.distance_nm, scratch)

    @property
    def lacks_distance(self) -> bool:
        return self.system is System.TIME_ON_DISTANCE and not self.distance_nm

    def lacks_laps(self, finish: Finish) -> bool:
        return bool(self.most_laps and finish.elapsed_s and not finish.laps)

    def correction(self, finish: Finish) -> Correction | None:
        """None while her rating, her laps or the distance is missing."""
        factor = time_factor(finish.rating, self.system, self.phrf)
        if factor is None or self.lacks_distance or self.lacks_laps(finish):
            return None
        if self.most_laps and finish.laps:
            factor *= Fraction(self.most_laps, finish.laps)
        if self.scratch_rating is None or finish.rating is None or self.distance_nm is None:
            return Correction(factor)
        return Correction(factor, Fraction(finish.rating - self.scratch_rating) * Fraction(self.distance_nm))

    def units(self, finishes: Iterable[Finish], decimals: int) -> list[int | None]:
        """Corrected times in units of their last decimal, rounded once. Time decided comes first."""
        if not self.most_laps and self.system is not System.TIME_ON_DISTANCE:
            runs = ((f.adjusted_s if f.ruling else f.elapsed_s, f.rating) for f in finishes)
            return corrected_units(runs, self.system, decimals, self.phrf)
        return [
            nearest_whole(*(correction.exact_s(f.adjusted_s) * 10**decimals).as_integer_ratio())
            if f.adjusted_s and (correction := self.correction(f))
            else None
            for f in finishes
        ]


def corrected_units(
    runs: Iterable[tuple[int | None, Decimal | None]],
    system: System,
    decimals: int = 0,
    phrf: Phrf = USUAL_PHRF,
) -> list[int | None]:
    """Where a time factor is all, in whole numbers for speed. None where the time or rating is missing."""
    ratio_of = _units_per_second(system, decimals, phrf)
    return [
        None
        if elapsed_s is None or (ratio := ratio_of(rating)) is None
        else nearest_whole(elapsed_s * ratio[0], ratio[1])
        for elapsed_s, rating in runs
    ]


@lru_cache(maxsize=64)
def _units_per_second(
    system: System, decimals: int, phrf: Phrf
) -> Callable[[Decimal | None], tuple[int, int] | None]:
    @lru_cache(maxsize=4096)
    def ratio_of(rating: Decimal | None) -> tuple[int, int] | None:
        factor = time_factor(rating, system, phrf)
        return None if factor is None else (factor.numerator * 10**decimals, factor.denominator)

    return ratio_of


@cache
def seconds_from_units(decimals: int) -> Callable[[int | None], Decimal | None]:
    @lru_cache(maxsize=2**15)  # times recur, and one copy of each keeps a large series in the CPU's cache
    def in_seconds(units: int | None) -> Decimal | None:
        return None if units is None else Decimal(units).scaleb(-decimals)

    return in_seconds


def seconds_to_beat(
    elapsed_s: int, factor: Fraction, rival_s: Decimal, decimals: int = 0, allowance_s: Fraction = Fraction(0)
) -> int:
    """How much sooner she had to finish for a corrected time below the rival's, not merely equal."""
    rounds_to_rival_from = Fraction(rival_s) - Fraction(1, 2 * 10**decimals)
    return elapsed_s - (ceil((rounds_to_rival_from + allowance_s) / factor) - 1)
