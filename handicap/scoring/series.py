"""A series: every race scored, averages filled in, weights applied."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from msgspec import structs

from handicap.exact import round_half_up
from handicap.scoring.codes import AVERAGED, Code
from handicap.scoring.model import NO_RULING, Finish, Options, OwnCode, RaceScore, Result, Series, SeriesScore
from handicap.scoring.penalties import penalised
from handicap.scoring.race import ABSENT, came_to_the_start, code_points, score_race
from handicap.scoring.standings import discards_allowed, rank_entries

AVERAGE_DECIMALS = 1  # A9


def score_series(series: Series, settled: Mapping[int, RaceScore] | None = None) -> SeriesScore:
    """`settled` holds, by index, the races that keep the score with which they were published."""
    settled = settled or {}
    ranked = [entry for entry in series.entries if entry not in series.guests]
    absent = tuple(entry for entry in ranked if _never_came(entry, series))
    entry_count = len(ranked) - (0 if series.options.count_absent_entries else len(absent))
    scores = [
        settled.get(index)
        or weighted(score_race(race, series.entries, series.guests, entry_count, series.options), race.weight)
        for index, race in enumerate(series.races)
    ]
    for index, race in enumerate(series.races):
        for entry, finish in race.finishes.items() if index not in settled else ():
            if finish.code and is_averaged(finish.code, series.options) and entry in ranked:
                _fill_in_average(entry, index, series, scores)
    return SeriesScore(tuple(scores), rank_entries(ranked, series, scores), absent)


def _never_came(entry: str, series: Series) -> bool:
    finishes = (race.finishes.get(entry, ABSENT) for race in series.races)
    return all(f.code is Code.DNC and not came_to_the_start(f) and not f.is_black_flagged for f in finishes)


def is_averaged(code: Code | None, options: Options) -> bool:
    """Duty scores average points, unless the club has set points for it."""
    return code in AVERAGED and code not in options.code_points


def scored_as(finish: Finish, result: Result) -> tuple[Code | None, OwnCode | None]:
    """The code whose rules gave her score, and the club's own code if that stands for it."""
    own = finish.own_code if result.own_code else None
    return own.scores_as if own else result.code, own


def takes_average(finish: Finish, result: Result, options: Options) -> bool:
    code, own = scored_as(finish, result)
    return (own is None or own.points is None) and is_averaged(code, options)


def averages_without_dnc(finish: Finish, options: Options) -> bool:
    return any(each and each.average_without_dnc for each in (finish.ruling, options, finish.own_code))


def averaged_points(
    entry: str, index: int, series: Series, scores: Sequence[RaceScore]
) -> dict[int, Decimal]:
    """A9: by index, her scores that go into the average. Before discards and weights; never an average."""
    finish = series.races[index].finishes[entry]
    ruling = finish.ruling or NO_RULING
    if ruling.average_of:
        chosen = set(map(str, ruling.average_of))
        indexes = [other for other, race in enumerate(series.races) if race.name in chosen]
    else:
        indexes = list(range(index if finish.code is Code.RDG_EARLIER else len(scores)))  # A9(b), A9(a)
    own, without_dnc = finish.own_code, averages_without_dnc(finish, series.options)
    points = {
        other: result.points / series.races[other].weight
        for other in indexes
        if (result := scores[other].results[entry]).points is not None
        and not takes_average(series.races[other].finishes.get(entry, ABSENT), result, series.options)
        and not (without_dnc and result.code is Code.DNC)
    }
    if own and own.average_without_discards:
        may_go = [
            i for i in points if series.races[i].discardable and scores[i].results[entry].code is not Code.DNE
        ]
        worst_first = sorted(may_go, key=lambda i: points[i] * series.races[i].weight, reverse=True)
        for other in worst_first[: min(discards_allowed(len(scores), series.options), len(points) - 1)]:
            del points[other]
    return points


def _fill_in_average(entry: str, index: int, series: Series, scores: list[RaceScore]) -> None:
    race, score = series.races[index], scores[index]
    points = averaged_points(entry, index, series, scores).values()
    if points and takes_average(race.finishes[entry], score.results[entry], series.options):
        average = round_half_up(Fraction(sum(points)) / len(points), AVERAGE_DECIMALS)
        dnf_points = code_points(Code.DNF, score.counts, series.options)
        hers = penalised(average, race.finishes[entry], dnf_points, series.options)
        score.results[entry] = structs.replace(score.results[entry], points=hers * race.weight)


def weighted(score: RaceScore, weight: Decimal) -> RaceScore:
    if weight == 1:
        return score

    def weigh(result: Result) -> Result:
        return result if result.points is None else structs.replace(result, points=result.points * weight)

    return replace(score, results={entry: weigh(result) for entry, result in score.results.items()})
