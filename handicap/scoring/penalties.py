"""Scoring penalties (30.2, 44.3(c), DPI), and what a restart leaves of them (36)."""

from decimal import Decimal

from handicap.exact import round_half_up
from handicap.scoring.codes import PENALTIES, Code
from handicap.scoring.model import NO_RULING, NOTHING_CARRIED, Carried, Finish, Options, Penalty


def penalties_of(finish: Finish) -> list[Penalty]:
    """Z flags of earlier attempts, the penalty that her code gives, and any further ones."""
    earlier = [Penalty(Code.ZFP)] * (finish.carried or NOTHING_CARRIED).z_flags
    coded = [Penalty(finish.code, finish.points)] if finish.code and finish.code in PENALTIES else []
    return [*earlier, *coded, *(finish.ruling or NO_RULING).penalties]


def added_points(penalty: Penalty, dnf_points: Decimal, options: Options) -> Decimal:
    """44.3(c), 30.2: stated points, or a share of the DNF score. A penalty in time adds none."""
    if penalty.points is not None or penalty.seconds is not None:
        return penalty.points or Decimal(0)
    percent = options.penalty_percent if penalty.percent is None else penalty.percent
    return round_half_up(dnf_points * percent / 100, options.penalty_decimals)


def penalised(points: Decimal, finish: Finish, dnf_points: Decimal, options: Options) -> Decimal:
    """44.3(c): each penalty is added, but she never scores worse than DNF through them."""
    added = sum(added_points(penalty, dnf_points, options) for penalty in penalties_of(finish))
    return max(points, min(points + added, dnf_points))


def carried_over(finish: Finish) -> Carried:
    """36: into a restart or resail she takes only her Z flags (30.2) and a black flag (30.4)."""
    earlier = finish.carried or NOTHING_CARRIED
    return Carried(
        z_flags=sum(penalty.code is Code.ZFP for penalty in penalties_of(finish)),
        black_flag=earlier.black_flag or finish.code is Code.BFD,
        sailed_regardless=finish.sailed_despite_black_flag,
    )
