"""A series: every race scored, averages filled in, weights applied."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from msgspec import structs

from handicap.exact import round_half_up
from handicap.scoring.codes import AVERAGED, Code
from handicap.scoring.model import Options, RaceScore, Result, Series, SeriesScore
from handicap.scoring.race import ABSENT, score_race
from handicap.scoring.standings import rank_entries

AVERAGE_DECIMALS = 1  # A9


def score_series(series: Series) -> SeriesScore:
    ranked = [entry for entry in series.entries if entry not in series.guests]
    absent = tuple(
        entry
        for entry in ranked
        if all(race.finishes.get(entry, ABSENT).code is Code.DNC for race in series.races)
    )
    entry_count = len(ranked) - (0 if series.options.count_absent_entries else len(absent))
    scores = [
        score_race(race, series.entries, series.guests, entry_count, series.options) for race in series.races
    ]
    averaged = {e for race in series.races for e, f in race.finishes.items() if f.code and f.code in AVERAGED}
    for entry in averaged.intersection(ranked):
        _fill_in_averages(entry, scores, series.options)
    races = tuple(_weighted(score, race.weight) for score, race in zip(scores, series.races, strict=True))
    return SeriesScore(races, rank_entries(ranked, series, races), absent)


def is_averaged(code: Code | None, options: Options) -> bool:
    """Duty scores average points, unless the club has set points for it."""
    return code in AVERAGED and code not in options.code_points


def _fill_in_averages(entry: str, scores: list[RaceScore], options: Options) -> None:
    """A9: before discards and weights, and never over another average."""
    results = [score.results[entry] for score in scores]
    for index, result in enumerate(results):
        if not is_averaged(result.code, options):
            continue
        others = results[:index] if result.code is Code.RDG_EARLIER else results
        points = [r.points for r in others if r.points is not None and not is_averaged(r.code, options)]
        if points:
            average = round_half_up(Fraction(sum(points)) / len(points), AVERAGE_DECIMALS)
            scores[index].results[entry] = structs.replace(result, points=average)


def _weighted(score: RaceScore, weight: Decimal) -> RaceScore:
    if weight == 1:
        return score

    def weigh(result: Result) -> Result:
        return result if result.points is None else structs.replace(result, points=result.points * weight)

    return replace(score, results={entry: weigh(result) for entry, result in score.results.items()})
