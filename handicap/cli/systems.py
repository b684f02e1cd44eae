"""The options for a rating system and for a club's own codes, which `score` and `advise` share."""

import argparse
from dataclasses import replace

from handicap.cli.inputs import CommandError
from handicap.messages import InputError
from handicap.scoring.codes import Code, find_code
from handicap.scoring.model import Basis, CodePoints, Options, OwnCode, Phrf, System
from handicap.scoring.own_codes import check_own_codes
from handicap.scoring.systems import check_phrf
from handicap.sheets.finish_courses import parse_distance
from handicap.sheets.finishes import SheetSettings
from handicap.sheets.numbers import parse_number

SCORES = "average, a standard code, fixed points, or a count plus a number such as finishers+2"


def add_system_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--system",
        choices=[system.value for system in System if system is not System.ARRIVAL],
        default="tcf",
        help="phrf is PHRF time-on-time, and tod is time-on-distance; default: tcf",
    )
    parser.add_argument("--phrf-a", metavar="A", help="in A / (B + rating); default: 650")
    parser.add_argument("--phrf-b", metavar="B", help="default: 550")
    parser.add_argument(
        "--distance-nm", metavar="X", help="for tod, in races without a distance in the sheet"
    )
    parser.add_argument(
        "--code",
        action="append",
        default=[],
        metavar="CODE=SCORE",
        help=f'a club\'s own code, as in "RC=average,absent". SCORE is {SCORES}. '
        "After it, absent says that she did not come, and kept that it cannot be discarded",
    )


def system_settings(chosen: argparse.Namespace) -> SheetSettings:
    system = System(chosen.system)
    if (chosen.phrf_a or chosen.phrf_b) and system is not System.PHRF:
        raise CommandError("--phrf-a and --phrf-b go with --system phrf.")
    if chosen.distance_nm and system is not System.TIME_ON_DISTANCE:
        raise CommandError("--distance-nm goes with --system tod.")
    flag = "--phrf-a, --phrf-b"
    try:
        given = {"a": chosen.phrf_a, "b": chosen.phrf_b}
        phrf = Phrf(**{name: parse_number(text) for name, text in given.items() if text})
        check_phrf(phrf)
        flag = "--distance-nm"
        distance_nm = parse_distance(chosen.distance_nm) if chosen.distance_nm else None
        flag = "--code"
        own_codes = tuple(map(_own_code, chosen.code))
        check_own_codes(own_codes)
    except InputError as error:
        raise CommandError(f"{flag}: {error}") from None
    return SheetSettings(system, Options(own_codes=own_codes), phrf=phrf, distance_nm=distance_nm)


def _own_code(text: str) -> OwnCode:
    letters, _sign, rest = text.replace(" ", "").partition("=")
    score, *marks = rest.lower().split(",")
    if unknown := set(marks) - {"absent", "kept"}:
        raise CommandError(f'--code: "{min(unknown)}" is neither "absent" nor "kept".')
    is_absent = "absent" in marks
    own = OwnCode(letters, came_to_start=False if is_absent else None, discardable="kept" not in marks)
    if code := Code.RDG_AVERAGE if score == "average" else find_code(score):
        return replace(own, scores_as=code)
    count, sign, plus = score.rpartition("+")
    try:
        points = CodePoints(Basis(count) if sign else Basis.FIXED, parse_number(plus))
    except ValueError:
        raise CommandError(f'--code: in "{text}", the score must be {SCORES}.') from None
    return replace(own, scores_as=Code.OOD if is_absent else Code.DNF, points=points)
