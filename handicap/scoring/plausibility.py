"""Elapsed times that are probably slips."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from statistics import median_low
from typing import TypeVar

from handicap.messages import Message, say
from handicap.scoring.durations import written_duration

Key = TypeVar("Key")

# Shares of the time expected from the rest of the fleet. An hour's slip in a race of two falls outside.
FASTEST, SLOWEST = 0.65, 1.45
SURELY_A_SLIP = 3
FEWEST_TO_COMPARE = 3
SHORTEST_S, LONGEST_S = 3 * 60, 10 * 3600
DAY_S = 24 * 3600
SLOWEST_KN, FASTEST_KN = 1, 20  # over the course, of the first boat home


def is_sailable(distance_nm: Decimal, first_s: int) -> bool:
    return SLOWEST_KN * first_s <= distance_nm * 3600 <= FASTEST_KN * first_s


def implausible_times(sailed: Mapping[Key, tuple[int, Fraction]]) -> dict[Key, Message]:
    """Takes each boat's elapsed seconds and time factor in one race."""
    if not sailed:
        return {}
    usual_s = median_low(elapsed_s * float(factor) for elapsed_s, factor in sailed.values())
    doubts = {}
    for key, (elapsed_s, factor) in sailed.items():
        expected_s = usual_s / float(factor)
        share = elapsed_s / expected_s
        if FASTEST <= share <= SLOWEST and SHORTEST_S <= elapsed_s <= LONGEST_S:
            continue
        values = {"elapsed": written_duration(elapsed_s), "expected": written_duration(round(expected_s))}
        if share > SURELY_A_SLIP and elapsed_s < DAY_S:
            doubts[key] = say(
                "She sailed %(elapsed)s where the others suggest %(expected)s. "
                "Is the hour wrong, or was a time of day typed as an elapsed time?",
                **values,
            )
        elif share > SURELY_A_SLIP or (len(sailed) >= FEWEST_TO_COMPARE and not FASTEST <= share <= SLOWEST):
            doubts[key] = say(
                "She sailed %(elapsed)s where the others suggest %(expected)s. Is that right?", **values
            )
        elif elapsed_s < SHORTEST_S or (len(sailed) == 1 and elapsed_s > LONGEST_S):
            doubts[key] = say("She sailed %(elapsed)s. Is that right?", elapsed=values["elapsed"])
    return doubts
