"""Where our scoring differs from the results that Sailwave stored in the file."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from handicap.exact import trimmed
from handicap.messages import InputError, Message, say
from handicap.scoring.durations import written_duration
from handicap.scoring.model import Result, Standing
from handicap.scoring.series import score_series
from handicap.sheets.numbers import parse_number
from handicap.sheets.sailwave.series import SailwaveFleet, SailwaveSeries, sail_number_of
from handicap.sheets.sailwave.times import sailwave_seconds


@dataclass(frozen=True)
class Disagreement:
    fleet: str
    race_number: int | None
    boat: str
    figure: str
    theirs: str
    ours: str

    @property
    def message(self) -> Message:
        where = f"{self.fleet} {self.boat}{f', R{self.race_number}' if self.race_number else ''}".strip()
        values = {"where": where, "figure": self.figure, "theirs": self.theirs, "ours": self.ours or "-"}
        return say("%(where)s, %(figure)s: Sailwave stored %(theirs)s, recomputed it is %(ours)s.", **values)


def compare(series: SailwaveSeries) -> list[Disagreement]:
    found: list[Disagreement] = []
    for fleet in series.fleets:
        score = score_series(fleet.series)
        for standing in score.standings:
            results = {
                race.number: scored.results[standing.entry]
                for race, scored in zip(fleet.races, score.races, strict=True)
            }
            found += compare_boat(series, fleet, standing.entry, standing, results)
    return found


def compare_boat(
    series: SailwaveSeries,
    fleet: SailwaveFleet,
    entry: str,
    standing: Standing,
    results: Mapping[int, Result],
) -> Iterator[Disagreement]:
    """`results` is by race number."""
    handle = fleet.handles[entry]
    pairs: list[tuple[int | None, str, str, Decimal | int | None]] = []
    for race in fleet.races:
        stored, result = series.records.results.get((handle, race.handle), {}), results.get(race.number)
        if result and result.place:
            pairs.append((race.number, "corrected", stored.get("rcor", ""), result.corrected_s))
        pairs.append((race.number, "points", stored.get("rpts", ""), result.points if result else None))
    competitor = series.records.competitors[handle]
    pairs += [
        (None, "net", competitor.get("nett", ""), standing.net),
        (None, "rank", competitor.get("rank", ""), standing.rank),
    ]
    for number, figure, written, ours in pairs:
        parse: Callable[[str], Decimal | int] = sailwave_seconds if figure == "corrected" else parse_number
        with suppress(InputError):  # nothing stored, so nothing to compare
            if (theirs := parse(written)) != ours:
                shown = [_written(figure, value) for value in (theirs, ours)]
                yield Disagreement(fleet.name, number, sail_number_of(entry), figure, *shown)


def _written(figure: str, value: Decimal | int | None) -> str:
    if value is None:
        return ""
    return written_duration(value) if figure == "corrected" else str(trimmed(Decimal(value)))
