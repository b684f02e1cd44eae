"""Scoring options that make sense."""

from handicap.messages import InputError, check_within
from handicap.scoring.codes import NO_PLACE
from handicap.scoring.model import Basis, Options
from handicap.scoring.own_codes import check_own_codes


def check_options(options: Options) -> None:
    for races in options.discards_from:
        check_within(races, 1, 999, "discards_from")
    check_within(options.win_points, 0, 1, "win_points")
    check_within(options.penalty_percent, 0, 100, "penalty_percent")
    check_within(options.penalty_decimals, 0, 1, "penalty_decimals")
    check_within(options.time_decimals, 0, 3, "time_decimals")
    for setting in options.code_points.values():
        check_within(setting.plus, 0, 9999, "code_points")
    check_own_codes(options.own_codes)
    if options.non_finishers is Basis.FIXED or not set(options.code_points) <= set(NO_PLACE):
        raise InputError("Fixed points are set per code, and only for the codes that take away a place.")
