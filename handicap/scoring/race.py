"""Places and points in one race."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, count, pairwise, repeat
from typing import Any

from msgspec import structs

from handicap.exact import round_half_up, trimmed
from handicap.messages import InputError
from handicap.scoring.codes import (
    DID_NOT_COME,
    DID_NOT_START,
    KEEP_PLACE,
    NEED_POINTS,
    PENALTIES,
    REDRESS,
    TAKE_POINTS,
    Code,
)
from handicap.scoring.corrected import corrected_units
from handicap.scoring.model import Counts, Finish, Options, Race, RaceScore, Result

ABSENT = Finish(code=Code.DNC)
# Only a tie for a win worth 0.9 or 0.75 can need more.
SHARED_POINTS_DECIMALS = 3


def check_finish(code: Code | None, has_time: bool, points: Decimal | None) -> None:
    """Refuses a time, code and points that cannot be scored together."""
    if code in PENALTIES and not has_time:
        raise InputError(
            "%(code)s adds points to a place, so it needs a finish time.", field="finish", code=code
        )
    if code in NEED_POINTS and points is None:
        raise InputError("%(code)s needs a number of points.", field="points", code=code)
    if points is not None and code not in TAKE_POINTS:
        raise InputError("Points go only with RDG, SCP, ZFP and DPI.", field="points")
    if points is not None and points < 0:
        raise InputError("Points cannot be below zero.", field="points")


def score_race(
    race: Race, entries: Sequence[str], guests: Collection[str], entry_count: int, options: Options
) -> RaceScore:
    """Unweighted points. Averages need the whole series; until then they stand as DNF.

    For speed it works on columns, in which a boat is her index in `entries`.
    """
    finishes = list(map(race.finishes.get, entries, repeat(ABSENT)))
    outside = {boat for boat, entry in enumerate(entries) if entry in guests} if guests else set()
    deadline_s = _deadline(race, (finish for boat, finish in enumerate(finishes) if boat not in outside))
    codes = _codes(finishes, deadline_s)
    placeless = {boat for boat, code in codes.items() if code not in KEEP_PLACE}
    elapsed = [finish.elapsed_s for finish in finishes]
    for boat in codes:
        if boat in placeless or _is_late(elapsed[boat], deadline_s):
            elapsed[boat] = None
    ratings = (finish.rating for finish in finishes)
    units = corrected_units(zip(elapsed, ratings, strict=True), race.system, options.time_decimals)
    # Times and bare places cannot be compared. Where both occur, a boat with only a place has none.
    order = units[:] if units.count(None) < len(units) else [finish.position or None for finish in finishes]
    for boat in outside | placeless:
        order[boat] = None
    scored_codes = Counter(code for boat, code in codes.items() if boat not in outside)
    counts = Counts(
        entries=entry_count,
        starting_area=len(entries) - len(outside) - sum(scored_codes[code] for code in DID_NOT_COME),
        starters=len(entries) - len(outside) - sum(scored_codes[code] for code in DID_NOT_START),
        finishers=len(order) - order.count(None),
    )
    by_code = {code: code_points(code, counts, options) for code in {*scored_codes, Code.DNF}}
    place_for, points_for = _places(order, options)
    # A finisher without a rating has no place, and scores as DNF until she gets one.
    points = list(map(points_for.get, order, repeat(by_code[Code.DNF])))
    for boat in codes.keys() - outside:
        points[boat] = _coded_points(codes[boat], points[boat], finishes[boat].points, by_code, options)
    times = _seconds(units, options.time_decimals)
    results = list(map(Result, times, map(place_for.get, order), points, map(codes.get, count())))
    for boat in outside:
        results[boat] = structs.replace(results[boat], points=None)
    return RaceScore(dict(zip(entries, results, strict=True)), counts)


def _coded_points(
    code: Code, for_place: Decimal, stated: Decimal | None, by_code: dict[Code, Decimal], options: Options
) -> Decimal:
    if code in PENALTIES:
        penalty = standard_penalty(by_code[Code.DNF], options) if stated is None else stated
        return max(for_place, min(for_place + penalty, by_code[Code.DNF]))
    if code is Code.RDG and stated is not None:
        return stated
    return for_place if code in REDRESS else by_code[code]


def code_points(code: Code, counts: Counts, options: Options) -> Decimal:
    """A5.2, A5.3, or the club's own choice."""
    setting = options.points_for(code)
    return counts.of(setting.basis) + setting.plus


def standard_penalty(dnf_points: Decimal, options: Options) -> Decimal:
    """44.3(c) and 30.2."""
    return round_half_up(dnf_points * options.penalty_percent / 100, options.penalty_decimals)


def _keeps_place(code: Code | None) -> bool:
    return code is None or code in KEEP_PLACE


def _deadline(race: Race, finishes: Iterable[Finish]) -> int | None:
    """The last elapsed time that counts. With a window, the time limit binds only the first boat."""
    if race.finishing_window_s is None:
        return race.time_limit_s
    first_s = min((f.elapsed_s for f in finishes if f.elapsed_s and _keeps_place(f.code)), default=None)
    if first_s is None or (race.time_limit_s is not None and first_s > race.time_limit_s):
        return race.time_limit_s
    return first_s + race.finishing_window_s


def _is_late(elapsed_s: int | None, deadline_s: int | None) -> bool:
    return elapsed_s is not None and deadline_s is not None and elapsed_s > deadline_s


def _codes(finishes: list[Finish], deadline_s: int | None) -> dict[int, Code]:
    """Of the boats that have one, given or earned."""
    codes = {}
    for boat, finish in enumerate(finishes):
        code = finish.code
        if code is None or code in PENALTIES:
            if finish.elapsed_s is None:
                code = code if finish.position else Code.DNF
            elif deadline_s is not None and _is_late(finish.elapsed_s, deadline_s):
                code = Code.TLE
        if code:
            codes[boat] = code
    return codes


def _seconds(units: list[int | None], decimals: int) -> list[Decimal | None]:
    if decimals:
        return [None if each is None else Decimal(each).scaleb(-decimals) for each in units]
    return [None if each is None else _whole(each) for each in units]


def _places(order: list[int | None], options: Options) -> tuple[dict[Any, int], dict[Any, Decimal]]:
    """The place and the points for each time. A4 and A7: tied boats share the points of their places."""
    boats_on: Counter[Any] = Counter(order)
    del boats_on[None]
    times = sorted(boats_on)
    places = list(accumulate(map(boats_on.__getitem__, times), initial=1))
    points = [_half(first + after - 1) for first, after in pairwise(places)]
    if times:
        winners = boats_on[times[0]]
        points[0] = _shared_win(winners, options) if winners > 1 else options.win_points
    return dict(zip(times, places, strict=False)), dict(zip(times, points, strict=True))


def _shared_win(tied: int, options: Options) -> Decimal:
    together = options.win_points + sum(range(2, 1 + tied))
    return trimmed(round_half_up(Fraction(together) / tied, SHARED_POINTS_DECIMALS))


# Times and points recur in every race, and one copy of each keeps a large series in the CPU's cache.
@lru_cache(maxsize=2**15)
def _whole(number: int) -> Decimal:
    return Decimal(number)


@lru_cache(maxsize=2**15)
def _half(number: int) -> Decimal:
    return Decimal(number) / 2
