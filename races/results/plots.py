"""Where the marks of the two plots go. Across is a percentage, so that a plot fits any width."""

from dataclasses import dataclass
from itertools import count, pairwise

from handicap.scoring.standings import rank_entries
from races.models.results import EnteredBoat, FleetResults
from races.results.tables import RaceTable, ResultRow

ROW_PX = 24
MOST_LANES = 5
MOST_MARKS = 50
MARK_WIDTH_PERCENT = 7  # on a phone
TICK_STEPS_S = (10, 30, 60, 120, 300, 600, 1800, 3600)
MOST_TICKS = 5
MOST_LINES = 20
COLOURS = 6


@dataclass(frozen=True)
class Mark:
    x: str
    y: int
    row: ResultRow


@dataclass(frozen=True)
class GapPlot:
    marks: list[Mark]
    ticks: list[tuple[str, str]]
    axis_y: int
    is_whole: bool


def gap_plot(table: RaceTable) -> GapPlot | None:
    gaps = [(row, float(row.behind_s)) for row in table.rows if row.behind_s is not None]
    is_whole, gaps = len(gaps) <= MOST_MARKS, gaps[:MOST_MARKS]
    if len(gaps) < 2 or not (widest := gaps[-1][1]):
        return None

    def across(seconds: float) -> float:
        return 5 + 89 * seconds / widest

    lanes = [-100.0] * MOST_LANES
    placed = []
    for row, gap in gaps:
        free = [lane for lane, last in enumerate(lanes) if across(gap) - last >= MARK_WIDTH_PERCENT]
        lane = free[0] if free else lanes.index(min(lanes))
        lanes[lane] = across(gap)
        placed.append((row, gap, lane))
    axis_y = ROW_PX * (1 + max(lane for _row, _gap, lane in placed)) + 6
    steps = (*TICK_STEPS_S, 3600 * (int(widest) // 3600 // MOST_TICKS + 1))
    step = next(step for step in steps if widest / step <= MOST_TICKS)
    return GapPlot(
        [Mark(f"{across(gap):.1f}%", axis_y - 17 - ROW_PX * lane, row) for row, gap, lane in placed],
        [
            (f"{across(s):.1f}%", f"+{s // 60}:{s % 60:02}" if s else "0")
            for s in range(0, int(widest) + 1, step)
        ],
        axis_y,
        is_whole,
    )


@dataclass(frozen=True)
class RankLine:
    boat: EnteredBoat
    ranks: list[int]
    points: list[tuple[str, int]]
    colour: int
    label_y: int

    @property
    def segments(self) -> list[tuple[tuple[str, int], tuple[str, int]]]:
        return list(pairwise(self.points))


@dataclass(frozen=True)
class RankPlot:
    lines: list[RankLine]
    races: list[tuple[str, int]]
    height: int


def rank_plot(results: FleetResults) -> RankPlot | None:
    """The standings after each race, with the discards of that moment, for the leading boats."""
    standings, sheets = results.score.standings, results.sheets
    if len(sheets) < 2 or len(standings) < 2 or results.rules:
        return None
    entries = [standing.entry for standing in standings]
    history = [
        {
            s.entry: s.rank
            for s in rank_entries(entries, results.fleet.series(sheets[:n]), results.score.races[:n])
        }
        for n in range(1, len(sheets) + 1)
    ]
    rows = min(len(entries), MOST_LINES)
    across = [f"{4 + 66 * index / (len(sheets) - 1):.1f}%" for index in range(len(sheets))]
    lines = []
    for position, entry in zip(count(1), entries[:rows]):
        ranks = [ranking[entry] for ranking in history]
        # A rank outside the plot lies on its lower edge.
        points = [(x, 10 + ROW_PX * min(rank, rows + 1)) for x, rank in zip(across, ranks, strict=True)]
        lines.append(
            RankLine(results.fleet.boats[entry], ranks, points, position % COLOURS, 10 + ROW_PX * position)
        )
    every = len(sheets) // 12 + 1
    races = [(x, sheet.conditions.number) for x, sheet in zip(across, sheets, strict=True)][::every]
    return RankPlot(lines, races, 10 + ROW_PX * (rows + 1))
