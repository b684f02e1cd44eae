"""Boats that tie only because corrected times are rounded. The rules prescribe no rounding (A3)."""

from collections import defaultdict
from dataclasses import dataclass

from handicap.scoring.corrected import Corrector
from handicap.scoring.model import Options, Race, RaceScore

FINER_DECIMALS = (1, 3)


@dataclass(frozen=True)
class RoundedTie:
    boats: tuple[str, ...]
    decimals: int  # the coarsest setting that parts as many of them as can be parted


def rounded_ties(race: Race, score: RaceScore, options: Options) -> list[RoundedTie]:
    on_place: dict[int, list[str]] = defaultdict(list)
    for boat, result in score.results.items():
        if result.place and result.corrected_s is not None:
            on_place[result.place].append(boat)
    ties, corrector = [], Corrector.of(race)
    for boats in (on_place[place] for place in sorted(on_place) if len(on_place[place]) > 1):
        tied = [race.finishes[boat] for boat in boats]
        finer = (decimals for decimals in FINER_DECIMALS if decimals > options.time_decimals)
        apart = {decimals: len(set(corrector.units(tied, decimals))) for decimals in finer}
        if max(apart.values(), default=1) > 1:
            ties.append(RoundedTie(tuple(boats), max(apart, key=apart.__getitem__)))
    return ties
