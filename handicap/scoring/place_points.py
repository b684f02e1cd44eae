"""What a place is worth in a championship."""

from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from functools import lru_cache

from handicap.exact import round_half_up, trimmed

BONUS_POINTS = tuple(map(Fraction, ("0", "3", "5.7", "8", "10", "11.7")))
BONUS_BEYOND = 6  # from seventh place on: the place + 6
AUSTRIAN_LAST, AUSTRIAN_SCALE = 101, 1000


class PointSystem(StrEnum):
    LOW = "low"
    BONUS = "bonus"
    PERCENTAGE = "percentage"
    AUSTRIAN = "austrian"

    @property
    def highest_wins(self) -> bool:
        return self in (PointSystem.PERCENTAGE, PointSystem.AUSTRIAN)


DECIMALS = {PointSystem.BONUS: 2, PointSystem.PERCENTAGE: 1, PointSystem.AUSTRIAN: 0}


@lru_cache(maxsize=2**14)
def points_for_place(system: PointSystem, place: Decimal, entries: int, tied: int = 1) -> Decimal:
    """A penalty or redress can leave her between two places. A7: tied boats share their places' points."""
    if system is PointSystem.LOW:
        return place
    worth = [_worth(system, max(place, Decimal(1)) + behind, entries) for behind in range(tied)]
    return trimmed(round_half_up(max(sum(worth), 0), DECIMALS[system], over=tied))


def _worth(system: PointSystem, place: Decimal, entries: int) -> Fraction:
    if system is PointSystem.PERCENTAGE:
        return 100 * (entries - Fraction(place) + 1) / entries
    if system is PointSystem.AUSTRIAN:
        return AUSTRIAN_LAST + AUSTRIAN_SCALE * Fraction((entries / place).log10())
    whole, part = divmod(Fraction(place), 1)
    return _bonus(whole) + part * (_bonus(whole + 1) - _bonus(whole))


def _bonus(place: int) -> Fraction:
    return BONUS_POINTS[place - 1] if place <= len(BONUS_POINTS) else Fraction(place + BONUS_BEYOND)
