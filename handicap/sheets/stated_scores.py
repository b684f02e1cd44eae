"""Where the points, totals and ranks in a file differ from ours, which shows that it was scored otherwise."""

from collections.abc import Iterator
from decimal import Decimal

from handicap.exact import trimmed
from handicap.messages import say
from handicap.scoring.codes import TAKE_POINTS
from handicap.scoring.model import Series, SeriesScore
from handicap.sheets.cells import place_in
from handicap.sheets.finishes import Sources
from handicap.sheets.problems import Problem
from handicap.sheets.table import Row


def other_scores(sources: Sources, fleet: str, series: Series, score: SeriesScore) -> Iterator[Problem]:
    for standing in score.standings if sources else ():
        rows = [
            (row, scored.results[standing.entry])
            for race, scored in zip(series.races, score.races, strict=True)
            if (row := sources.get((fleet, standing.entry, race.name)))
        ]
        for row, result in rows:
            if result.code not in TAKE_POINTS:  # for those, the column gives the points
                yield from _differing(row, "points", result.points)
        for row, _result in rows[-1:]:
            # Many tables have one column for the score, whichever they call it.
            yield from _differing(row, "total", standing.total, standing.net)
            yield from _differing(row, "net", standing.net)
            yield from _differing(row, "rank", Decimal(standing.rank))


def _differing(row: Row, column: str, *ours: Decimal | None) -> Iterator[Problem]:
    text = row.text(column)
    if text and ours[0] is not None and place_in(text) not in ours:
        message = say(
            "The file has %(theirs)s, but with these options it is %(ours)s.",
            theirs=text,
            ours=trimmed(ours[0]),
        )
        yield row.problem(message, column)
