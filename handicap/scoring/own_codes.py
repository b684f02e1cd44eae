"""Codes that a club defines itself, such as one for duty."""

import re
from collections.abc import Iterable, Sequence

from handicap.messages import InputError, check_within
from handicap.scoring.codes import AVERAGED, DID_NOT_COME, NO_PLACE, Code, find_code
from handicap.scoring.model import OwnCode

LONGEST_CODE, LONGEST_MEANING, MOST_OWN_CODES = 8, 80, 40
# The other codes need points or a place from the row that they stand in.
CAN_SCORE_AS = (Code.RDG_AVERAGE, Code.RDG_EARLIER, *NO_PLACE)

_LETTERS = re.compile(rf"[A-Za-z][A-Za-z0-9]{{0,{LONGEST_CODE - 1}}}")


def find_own_code(text: str, own_codes: Iterable[OwnCode]) -> OwnCode | None:
    written = text.replace(".", "").replace(" ", "").upper()
    return next((own for own in own_codes if own.code.upper() == written), None)


def stays_away(own: OwnCode) -> bool:
    return own.scores_as in DID_NOT_COME if own.came_to_start is None else not own.came_to_start


def duty_codes(own_codes: Iterable[OwnCode]) -> list[str]:
    """Those that keep her from racing all day."""
    return [
        Code.OOD.value,
        *(own.code for own in own_codes if stays_away(own) and own.scores_as is not Code.DNC),
    ]


def check_own_codes(own_codes: Sequence[OwnCode]) -> None:
    if len(own_codes) > MOST_OWN_CODES:
        raise InputError("An event has at most %(most)s codes of its own.", most=MOST_OWN_CODES)
    for index, own in enumerate(own_codes):
        check_own_code(own)
        if find_own_code(own.code, own_codes[:index]):
            raise InputError("The code %(code)s is defined twice.", code=own.code)


def check_own_code(own: OwnCode) -> None:
    if not _LETTERS.fullmatch(own.code):
        raise InputError("A code is a letter, and then at most seven letters or digits.")
    # A club may say how one of the standard averages is taken.
    if find_code(own.code) and not (own.code in AVERAGED and own.scores_as in AVERAGED):
        raise InputError("%(code)s is a standard code. Choose other letters.", code=own.code)
    if len(own.meaning) > LONGEST_MEANING or not own.meaning.isprintable():
        raise InputError(
            "Give the meaning on one line, in at most %(most)s characters.", most=LONGEST_MEANING
        )
    if own.scores_as not in (NO_PLACE if own.points else CAN_SCORE_AS):
        raise InputError("%(code)s cannot be scored as %(other)s.", code=own.code, other=own.scores_as.value)
    if own.points:
        check_within(own.points.plus, 0, 9999, "points")
