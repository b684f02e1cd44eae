"""What the estimates go by: who sailed the same course together, and how long each took."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from handicap.scoring.codes import PENALTIES, Code

SLOWEST_IN_CURRENT = 0.05


@dataclass(frozen=True, slots=True)
class Run:
    boat: str
    elapsed_s: int
    rating: float | None  # a time factor for still water


@dataclass(frozen=True, slots=True)
class Heat:
    runs: tuple[Run, ...]
    current_p: float = 1.0
    wind_force: int | None = None


def tells_her_speed(code: Code | None) -> bool:
    """A time under redress or disqualification does not."""
    return code is None or code in PENALTIES


def in_current(rating: float, p: float) -> tuple[float, float]:
    """log TCF′ (section 17), and how much of a small change in log TCF shows in it."""
    over_the_ground = max(rating + p - 1, SLOWEST_IN_CURRENT)
    return math.log(over_the_ground / p), rating / over_the_ground


def groups_that_met(heats: Iterable[Heat]) -> dict[str, int]:
    """Boats linked by a chain of shared races get the same number, from 1 in order of appearance."""
    leaders: dict[str, str] = {}

    def leader(boat: str) -> str:
        while leaders.setdefault(boat, boat) != boat:
            leaders[boat] = leaders[leaders[boat]]
            boat = leaders[boat]
        return boat

    for heat in heats:
        for run in heat.runs:
            leaders[leader(run.boat)] = leader(heat.runs[0].boat)
    numbers: dict[str, int] = {}
    return {boat: numbers.setdefault(leader(boat), len(numbers) + 1) for boat in list(leaders)}
