"""Places and points in one race, step by step as in Appendix A."""

from collections import Counter
from collections.abc import Collection, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from handicap.exact import round_half_up, trimmed
from handicap.scoring.codes import DID_NOT_COME, DID_NOT_START, KEEP_PLACE, PENALTIES, REDRESS, Code
from handicap.scoring.corrected import corrected_units, in_seconds
from handicap.scoring.finishing import late_boats
from handicap.scoring.model import Counts, Finish, Options, Race, RaceScore, Result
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
    places = _places(order, options)

    # A finisher without a rating has no place, and scores as DNF until she gets one.
    no_place = None, code_points(Code.DNF, counts, options)
    results = {}
    for boat, finish in finishes.items():
        place, points = places.get(order.get(boat), no_place)
        if code := codes.get(boat):
            points = _coded_points(code, finish, points, counts, options)
        corrected_s = in_seconds(times.get(boat), options.time_decimals)
        results[boat] = Result(corrected_s, place, None if boat in guests else points, code)
    return RaceScore(results, counts)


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
    boats = [boat for boat in finishes if boat not in unplaced]
    runs = [(f.adjusted_s if f.ruling else f.elapsed_s, f.rating) for f in map(finishes.__getitem__, boats)]
    units = corrected_units(runs, race.system, options.time_decimals)
    return {boat: time for boat, time in zip(boats, units, strict=True) if time is not None}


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
    return finish.code not in DID_NOT_COME if stated is None else stated


def _places(order: dict[str, int], options: Options) -> dict[int | None, tuple[int | None, Decimal]]:
    """The place and its points, for each time in the finishing order."""
    places: dict[int | None, tuple[int | None, Decimal]] = {}
    boats_on, place = Counter(order.values()), 1
    for time in sorted(boats_on):
        places[time] = _place_with_points(place, boats_on[time], options.win_points)
        place += boats_on[time]
    return places


@lru_cache(maxsize=2**15)  # the same in every race
def _place_with_points(place: int, tied: int, win_points: Decimal) -> tuple[int, Decimal]:
    """A4: points equal place. A7: tied boats share the points of their places equally."""
    together = sum(win_points if each == 1 else Decimal(each) for each in range(place, place + tied))
    if tied == 1:
        return place, Decimal(together)
    return place, trimmed(round_half_up(Fraction(together) / tied, SHARED_POINTS_DECIMALS))


def _coded_points(
    code: Code, finish: Finish, for_place: Decimal, counts: Counts, options: Options
) -> Decimal:
    """A6.2, 44.3(c): redress and penalties change her own score only."""
    if code not in KEEP_PLACE:
        return code_points(code, counts, options)
    points = finish.points if code is Code.RDG and finish.points is not None else for_place  # A9(c)
    return penalised(points, finish, code_points(Code.DNF, counts, options), options)


def code_points(code: Code, counts: Counts, options: Options) -> Decimal:
    """A5.2, A5.3, or the club's own choice."""
    setting = options.points_for(code)
    return counts.of(setting.basis) + setting.plus
