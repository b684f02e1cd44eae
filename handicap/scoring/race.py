"""Places and points in one race."""

from collections import Counter
from collections.abc import Collection, Iterable
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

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
from handicap.scoring.corrected import corrected_time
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
    race: Race, entries: Collection[str], guests: Collection[str], entry_count: int, options: Options
) -> RaceScore:
    """Unweighted points. Averages need the whole series; until then they stand as DNF."""
    finishes = {entry: race.finishes.get(entry, ABSENT) for entry in entries}
    deadline_s = _deadline(race, (finish for entry, finish in finishes.items() if entry not in guests))
    codes = {entry: _code(finish, deadline_s) for entry, finish in finishes.items()}
    times, system, decimals = {}, race.system, options.time_decimals
    for (entry, finish), code in zip(finishes.items(), codes.values(), strict=True):
        elapsed_s = finish.elapsed_s
        if elapsed_s is None or (deadline_s is not None and elapsed_s > deadline_s):
            continue
        if (
            _keeps_place(code)
            and (time := corrected_time(elapsed_s, finish.rating, system, decimals)) is not None
        ):
            times[entry] = time
    positions = {e: Decimal(f.position) for e, f in finishes.items() if f.position and _keeps_place(codes[e])}
    # Times and bare places cannot be compared. Where both occur, a boat with only a place has none.
    places = _places({e: order for e, order in (times or positions).items() if e not in guests}, options)
    scored_codes = Counter(code for entry, code in codes.items() if entry not in guests)
    counts = Counts(
        entries=entry_count,
        starting_area=sum(count for code, count in scored_codes.items() if code not in DID_NOT_COME),
        starters=sum(count for code, count in scored_codes.items() if code not in DID_NOT_START),
        finishers=len(places),
    )
    by_code = {code: code_points(code, counts, options) for code in {*scored_codes, Code.DNF} if code}
    results, unplaced = {}, (None, by_code[Code.DNF])
    for entry, code in codes.items():
        # A finisher without a rating has no place, and scores as DNF until she gets one.
        place, points = places.get(entry, unplaced)
        if code is None:
            results[entry] = Result(times.get(entry), place, None if entry in guests else points, None)
            continue
        stated = finishes[entry].points
        if code in PENALTIES:
            penalty = standard_penalty(by_code[Code.DNF], options) if stated is None else stated
            points = max(points, min(points + penalty, by_code[Code.DNF]))
        elif code is Code.RDG and stated is not None:
            points = stated
        elif code not in REDRESS and entry not in guests:
            points = by_code[code]
        results[entry] = Result(times.get(entry), place, None if entry in guests else points, code)
    return RaceScore(results, counts)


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


def _code(finish: Finish, deadline_s: int | None) -> Code | None:
    if finish.code is not None and finish.code not in PENALTIES:
        return finish.code
    if finish.elapsed_s is None:
        return finish.code if finish.position else Code.DNF
    return Code.TLE if deadline_s is not None and finish.elapsed_s > deadline_s else finish.code


def _places(times: dict[str, Decimal], options: Options) -> dict[str, tuple[int | None, Decimal]]:
    """A4 and A7: boats that are tied share the points of their places equally."""
    places: dict[str, tuple[int | None, Decimal]] = {}
    for _, group in groupby(sorted(times, key=times.__getitem__), key=times.__getitem__):
        tied = list(group)
        place = len(places) + 1
        points = options.win_points if place == 1 else Decimal(place)
        if len(tied) == 1:
            places[tied[0]] = place, points
            continue
        if place > 1:
            points = Decimal(2 * place + len(tied) - 1) / 2
        else:
            together = points + sum(range(2, 1 + len(tied)))
            points = trimmed(round_half_up(Fraction(together) / len(tied), SHARED_POINTS_DECIMALS))
        places.update(dict.fromkeys(tied, (place, points)))
    return places
