"""Places and points in one race, step by step as in Appendix A."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from handicap.exact import round_half_up, trimmed
from handicap.scoring.codes import DID_NOT_COME, DID_NOT_START, KEEP_PLACE, PENALTIES, REDRESS, Code
from handicap.scoring.corrected import Corrector, seconds_from_units
from handicap.scoring.finishing import late_boats
from handicap.scoring.model import Counts, Finish, Options, OwnCode, Race, RaceScore, Result
from handicap.scoring.penalties import penalised, penalties_of

ABSENT = Finish(code=Code.DNC)  # A2.2: a boat that is entered is scored in every race
# Only a tie for a win worth 0.9 or 0.75 can need more.
SHARED_POINTS_DECIMALS = 3

Finishes = dict[str, Finish]


def score_race(
    race: Race, entries: Sequence[str], guests: Collection[str], entry_count: int, options: Options
) -> RaceScore:
    """Unweighted points. Averages need the whole series; until then they stand as DNF."""
    finishes = {boat: race.finishes.get(boat, ABSENT) for boat in entries}
    racing = {boat: f for boat, f in finishes.items() if boat not in guests} if guests else finishes

    late = late_boats(race, finishes, racing.values())
    codes = _codes(finishes, late)
    unplaced = late | {boat for boat, code in codes.items() if code not in KEEP_PLACE}
    times = _corrected_times(race, finishes, unplaced, options)
    order = _finishing_order(racing, times, unplaced)
    counts = _counts(racing, codes, entry_count, finishers=len(order))

    # A finisher has no place while her rating, her laps or the distance is missing, and scores as DNF.
    results = dict.fromkeys(finishes, Result(None, None, code_points(Code.DNF, counts, options), None))
    results.update(_placed(order, options, is_timed=bool(times)))
    for boat, code in codes.items():
        results[boat] = _coded(results[boat], code, finishes[boat], counts, options)
    in_seconds = seconds_from_units(options.time_decimals)
    for guest in finishes.keys() & guests:
        results[guest] = Result(in_seconds(times.get(guest)), None, None, codes.get(guest))
    for boat, code in codes.items():
        if (own := finishes[boat].own_code) and code is own.scores_as:  # else a black flag overrules it
            results[boat] = _under_own_code(results[boat], own, counts)
    return RaceScore(results, counts)


def _under_own_code(result: Result, own: OwnCode, counts: Counts) -> Result:
    points = result.points
    if own.points and points is not None:
        points = counts.of(own.points.basis) + own.points.plus
    code = result.code if own.discardable else Code.DNE
    return Result(result.corrected_s, result.place, points, code, own.code)


def _codes(finishes: Finishes, late: set[str]) -> dict[str, Code]:
    """A10: of the boats that have one, given or earned."""
    return {
        boat: code
        for boat, finish in finishes.items()
        if finish.code or finish.ruling or finish.carried or not finish.elapsed_s or boat in late
        if (code := code_of(finish, boat in late))
    }


def code_of(finish: Finish, is_late: bool = False) -> Code | None:
    if finish.is_black_flagged and finish.code not in REDRESS:  # 30.4
        return Code.DNE if finish.sailed_despite_black_flag else Code.BFD
    if finish.code and finish.code not in PENALTIES:
        return finish.code
    if not (finish.elapsed_s or finish.position):
        return Code.DNF
    if is_late:  # 35
        return Code.TLE
    return finish.code or next((penalty.code for penalty in penalties_of(finish)), None)


def _corrected_times(race: Race, finishes: Finishes, unplaced: set[str], options: Options) -> dict[str, int]:
    """A3, in units of the last decimal. A penalty or redress in time is applied before the rating."""
    units = zip(finishes, Corrector.of(race).units(finishes.values(), options.time_decimals), strict=True)
    return {boat: time for boat, time in units if time is not None and boat not in unplaced}


def _finishing_order(racing: Finishes, times: dict[str, int], unplaced: set[str]) -> dict[str, int]:
    """A3: by corrected time, or by stated place if no times were taken. A6.1: the unplaced drop out."""
    if times:
        return times if times.keys() <= racing.keys() else {b: t for b, t in times.items() if b in racing}
    return {boat: f.position for boat, f in racing.items() if f.position and boat not in unplaced}


def _counts(racing: Finishes, codes: dict[str, Code], entries: int, finishers: int) -> Counts:
    """A5.2, A5.3: the numbers from which a code is scored."""
    coded = [(racing[boat], code) for boat, code in codes.items() if boat in racing]
    stayed_away = sum(not came_to_the_start(finish) for finish, _code in coded)
    not_started = sum(code in DID_NOT_START or not came_to_the_start(finish) for finish, code in coded)
    return Counts(entries, len(racing) - stayed_away, len(racing) - not_started, finishers)


def came_to_the_start(finish: Finish) -> bool:
    """A5.3: as the committee says, or else as her code implies."""
    stated = finish.ruling.came_to_start if finish.ruling else None
    if stated is None and finish.own_code:
        stated = finish.own_code.came_to_start
    return finish.code not in DID_NOT_COME if stated is None else stated


def _placed(order: dict[str, int], options: Options, is_timed: bool) -> Iterable[tuple[str, Result]]:
    """A4: points equal place. A7: boats on the same time share the points of their places equally."""
    in_seconds, result_on, first = seconds_from_units(options.time_decimals), {}, 1
    boats_on = Counter(order.values())
    for time in sorted(boats_on):
        last = first + boats_on[time] - 1
        points = _half(first + last) if first > 1 else _points_for_a_win(last, options)
        result_on[time] = Result(in_seconds(time) if is_timed else None, first, points, None)
        first = last + 1
    return zip(order, map(result_on.__getitem__, order.values()), strict=True)


@lru_cache(maxsize=2**15)  # the same in every race
def _half(number: int) -> Decimal:
    return Decimal(number) / 2


def _points_for_a_win(tied: int, options: Options) -> Decimal:
    if tied == 1:
        return options.win_points
    together = Fraction(options.win_points) + sum(range(2, tied + 1))
    return trimmed(round_half_up(together / tied, SHARED_POINTS_DECIMALS))


def _coded(placed: Result, code: Code, finish: Finish, counts: Counts, options: Options) -> Result:
    """A6.2, 44.3(c): redress and penalties change her own score only."""
    if code not in KEEP_PLACE:
        return Result(None, None, code_points(code, counts, options), code)
    points = finish.points if code is Code.RDG and finish.points is not None else placed.points  # A9(c)
    assert points is not None
    points = penalised(points, finish, code_points(Code.DNF, counts, options), options)
    return Result(placed.corrected_s, placed.place, points, code)


def code_points(code: Code, counts: Counts, options: Options) -> Decimal:
    """A5.2, A5.3, or the club's own choice."""
    setting = options.points_for(code)
    return counts.of(setting.basis) + setting.plus
