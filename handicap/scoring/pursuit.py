"""Start times for a pursuit race, in which the first boat home wins."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

from handicap.exact import round_half_up

Key = TypeVar("Key")


def start_delays(factors: Mapping[Key, Fraction], slowest_s: int) -> dict[Key, int]:
    """Seconds after the slowest boat, such that boats that sail to their ratings finish together."""
    slowest = min(factors.values(), default=Fraction(1))
    return {key: int(round_half_up(slowest_s * (1 - slowest / factor))) for key, factor in factors.items()}


def delays_on_distance(ratings: Mapping[Key, Decimal], distance_nm: Decimal) -> dict[Key, int]:
    """The same, for ratings in seconds per mile."""
    slowest = max(ratings.values(), default=Decimal(0))
    return {key: int(round_half_up((slowest - rating) * distance_nm)) for key, rating in ratings.items()}
