"""A split into fleets: by size first (section 2), then by type where entries allow (section 15)."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from math import log
from statistics import fmean

SMALLEST_FLEET = 4
# One step between the paper's standard ships.
WIDEST_LENGTH_RATIO = Decimal("1.35")


@dataclass(frozen=True)
class SizedBoat:
    key: int
    group: str
    length_m: Decimal


def suggest_fleets(boats: Sequence[SizedBoat], smallest: int = SMALLEST_FLEET) -> list[list[SizedBoat]]:
    """From small boats to large. No fleet has fewer than `smallest` boats, unless there are no more."""
    by_length = sorted(boats, key=lambda boat: (boat.length_m, boat.key))
    return [fleet for size in _by_size(by_length, smallest) for fleet in _by_type(size, smallest) if fleet]


def _by_size(boats: list[SizedBoat], smallest: int) -> list[list[SizedBoat]]:
    cuts = [
        i for i in range(smallest, len(boats) - smallest + 1) if boats[i - 1].length_m < boats[i].length_m
    ]
    if not cuts or boats[-1].length_m <= WIDEST_LENGTH_RATIO * boats[0].length_m:
        return [boats]
    sizes = [log(boat.length_m) for boat in boats]
    # The cut that leaves the least spread within the two halves.
    cut = max(cuts, key=lambda i: i * (len(sizes) - i) * (fmean(sizes[i:]) - fmean(sizes[:i])) ** 2)
    return [*_by_size(boats[:cut], smallest), *_by_size(boats[cut:], smallest)]


def _by_type(boats: list[SizedBoat], smallest: int) -> list[list[SizedBoat]]:
    groups = defaultdict(list)
    for boat in boats:
        groups[boat.group].append(boat)
    fleets, rest = [], boats
    for group in sorted(groups.values(), key=len, reverse=True):
        if len(group) >= smallest and len(rest) - len(group) >= smallest:
            fleets.append(group)
            rest = [boat for boat in rest if boat.group != group[0].group]
    return [*fleets, rest]
