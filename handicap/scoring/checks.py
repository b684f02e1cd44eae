"""Times, codes and decisions that cannot be scored together."""

from decimal import Decimal

from handicap.messages import InputError, check_within
from handicap.scoring.clock import LONGEST_RACE
from handicap.scoring.codes import AVERAGED, NEED_POINTS, PENALTIES, TAKE_POINTS, Code
from handicap.scoring.model import Penalty, Ruling

MOST_PENALTIES, MOST_LAPS = 10, 999
LONGEST_S = int(LONGEST_RACE.total_seconds())


def check_finish(code: Code | None, has_time: bool, points: Decimal | None) -> None:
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


def check_ruling(ruling: Ruling, code: Code | None, has_finished: bool) -> None:
    if len(ruling.penalties) > MOST_PENALTIES:
        raise InputError("A boat takes at most %(most)s penalties.", field="penalties", most=MOST_PENALTIES)
    for penalty in ruling.penalties:
        check_penalty(penalty)
    check_within(ruling.time_adjustment_s, -LONGEST_S, LONGEST_S, "time_adjustment_s")
    if ruling.came_to_start is False and has_finished:
        raise InputError("She finished, so she came to the start.", field="came_to_start")
    if (ruling.average_of or ruling.average_without_dnc) and code not in AVERAGED:
        raise InputError("An average goes only with RDGa, RDGb and OOD.", field="code")


def check_laps(laps: int | None) -> None:
    if laps is not None and not 1 <= laps <= MOST_LAPS:
        raise InputError("A boat sails from 1 to %(most)s laps.", field="laps", most=MOST_LAPS)


def check_added_time(added_s: int, elapsed_s: int | None, has_time: bool) -> None:
    """`elapsed_s` is None while her start is not known."""
    if added_s and not has_time:
        raise InputError("A penalty or redress in time needs a finish time.", field="time_adjustment_s")
    if elapsed_s and elapsed_s + added_s <= 0:
        raise InputError("That takes off more time than she sailed.", field="time_adjustment_s")


def check_penalty(penalty: Penalty) -> None:
    amounts = {"points": penalty.points, "percent": penalty.percent, "seconds": penalty.seconds}
    given = {name: amount for name, amount in amounts.items() if amount is not None}
    if penalty.code not in PENALTIES or len(given) > 1:
        raise InputError(
            "A penalty is SCP, ZFP or DPI, in points, in per cent or in seconds.", field="penalties"
        )
    if penalty.code is Code.DPI and not given:
        raise InputError("%(code)s needs a number of points.", field="penalties", code=penalty.code)
    for name, amount in given.items():
        check_within(amount, 0, {"points": 9999, "percent": 100, "seconds": LONGEST_S}[name], "penalties")
