"""Discards (A2) and series ties (A8)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from handicap.scoring.codes import Code
from handicap.scoring.model import Options, RaceScore, Series, Standing, TieBreak, TieRule


@dataclass(frozen=True, slots=True)
class _Tally:
    entry: str
    points: list[Decimal]
    discarded: tuple[int, ...]
    counted: list[Decimal]  # best first
    net: Decimal


def discards_allowed(races_sailed: int, options: Options) -> int:
    """One race always counts."""
    return min(sum(races_sailed >= least for least in options.discards_from), max(races_sailed - 1, 0))


def rank_entries(entries: Sequence[str], series: Series, races: Sequence[RaceScore]) -> tuple[Standing, ...]:
    allowed = discards_allowed(len(races), series.options)
    discardable = [index for index, race in enumerate(series.races) if race.discardable]
    tallies = [_tally(entry, races, discardable, allowed) for entry in entries]
    tallies.sort(key=lambda tally: (tally.net, tally.counted, tally.points[::-1]))
    standings: list[Standing] = []
    for index, tally in enumerate(tallies):
        tied = index > 0 and tallies[index - 1].net == tally.net
        tie_break = _tie_break(tally, tallies[index - 1]) if tied else None
        shares_rank = tie_break is not None and tie_break.rule is TieRule.UNBROKEN
        rank = standings[-1].rank if shares_rank else index + 1
        total = sum(tally.points, Decimal(0))
        standings.append(Standing(tally.entry, rank, total, tally.net, tally.discarded, tie_break))
    return tuple(standings)


def _tally(entry: str, races: Sequence[RaceScore], discardable: list[int], allowed: int) -> _Tally:
    results = [race.results[entry] for race in races]
    points = [result.points or Decimal(0) for result in results]
    never = Code.DNE
    candidates = [index for index in discardable if results[index].code is not never]
    # The sort is stable, so of equal scores the earliest goes (A2.1).
    discarded = tuple(sorted(sorted(candidates, key=points.__getitem__, reverse=True)[:allowed]))
    counted = sorted(score for index, score in enumerate(points) if index not in discarded)
    return _Tally(entry, points, discarded, counted, sum(counted, Decimal(0)))


def _tie_break(tally: _Tally, above: _Tally) -> TieBreak:
    # A DNE can leave one boat with fewer discards than the other.
    for index, (own, other) in enumerate(zip(tally.counted, above.counted, strict=False)):
        if own != other:
            return TieBreak(TieRule.BEST_SCORES, above.entry, index, own, other)
    for index in reversed(range(len(tally.points))):
        if tally.points[index] != above.points[index]:
            return TieBreak(TieRule.LAST_RACE, above.entry, index, tally.points[index], above.points[index])
    return TieBreak(TieRule.UNBROKEN, above.entry)
