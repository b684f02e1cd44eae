"""Discards (A2) and series ties (A8)."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice

from msgspec import Struct

from handicap.scoring.codes import Code
from handicap.scoring.model import Options, RaceScore, Result, Series, Standing, TieBreak, TieRule

ZERO = Decimal(0)


@dataclass(frozen=True)
class Ranking:
    discardable: Sequence[int]  # indexes of races
    discards: int
    highest_wins: bool = False
    unqualified: Collection[str] = ()  # they follow all the others


class _Tally(Struct, frozen=True, gc=False):
    entry: str
    points: tuple[Decimal, ...]
    discarded: tuple[int, ...]
    counted: tuple[Decimal, ...]  # best first
    net: Decimal


def discards_allowed(races_sailed: int, options: Options) -> int:
    """One race always counts."""
    return min(sum(races_sailed >= least for least in options.discards_from), max(races_sailed - 1, 0))


def rank_entries(entries: Sequence[str], series: Series, races: Sequence[RaceScore]) -> tuple[Standing, ...]:
    discardable = [index for index, race in enumerate(series.races) if race.discardable]
    return ranked(entries, races, Ranking(discardable, discards_allowed(len(races), series.options)))


def ranked(entries: Sequence[str], races: Sequence[RaceScore], ranking: Ranking) -> tuple[Standing, ...]:
    by_race = [map(race.results.__getitem__, entries) for race in races]
    tallies = [_tally(entry, own, ranking) for entry, *own in zip(entries, *by_race, strict=True)]
    tallies.sort(key=lambda t: (t.net, t.counted, t.points[::-1]), reverse=ranking.highest_wins)
    tallies.sort(key=lambda tally: tally.entry in ranking.unqualified)
    standings: list[Standing] = []
    for index, tally in enumerate(tallies):
        qualifies = tally.entry not in ranking.unqualified
        tied = index > 0 and qualifies and tallies[index - 1].net == tally.net
        tie_break = _tie_break(tally, tallies[index - 1]) if tied else None
        shares_rank = tie_break is not None and tie_break.rule is TieRule.UNBROKEN
        rank = standings[-1].rank if shares_rank else index + 1
        total = sum(tally.points, ZERO)
        standings.append(Standing(tally.entry, rank, total, tally.net, tally.discarded, tie_break, qualifies))
    return tuple(standings)


def _tally(entry: str, results: list[Result], ranking: Ranking) -> _Tally:
    points = [result.points or ZERO for result in results]
    # The sort is stable, so of equal scores the earliest goes (A2.1).
    worst_first = sorted(ranking.discardable, key=points.__getitem__, reverse=not ranking.highest_wins)
    discarded = sorted(islice((i for i in worst_first if results[i].code is not Code.DNE), ranking.discards))
    counted = points.copy()
    for index in reversed(discarded):
        del counted[index]
    counted.sort(reverse=ranking.highest_wins)
    return _Tally(entry, tuple(points), tuple(discarded), tuple(counted), sum(counted, ZERO))


def _tie_break(tally: _Tally, above: _Tally) -> TieBreak:
    # A DNE can leave one boat with fewer discards than the other.
    for index, (own, other) in enumerate(zip(tally.counted, above.counted, strict=False)):
        if own != other:
            return TieBreak(TieRule.BEST_SCORES, above.entry, index, own, other)
    for index in reversed(range(len(tally.points))):
        if tally.points[index] != above.points[index]:
            return TieBreak(TieRule.LAST_RACE, above.entry, index, tally.points[index], above.points[index])
    return TieBreak(TieRule.UNBROKEN, above.entry)
