"""Start times for a pursuit race, in which the first boat home wins."""

from collections.abc import Mapping
from fractions import Fraction
from typing import TypeVar

from handicap.exact import round_half_up

Key = TypeVar("Key")


def start_delays(factors: Mapping[Key, Fraction], slowest_s: int) -> dict[Key, int]:
    """Seconds after the slowest boat, such that boats that sail to their ratings finish together."""
    slowest = min(factors.values(), default=Fraction(1))
    return {key: int(round_half_up(slowest_s * (1 - slowest / factor))) for key, factor in factors.items()}
