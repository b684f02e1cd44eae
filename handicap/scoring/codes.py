"""Scoring codes (A10) and what each says about a boat."""

import unicodedata
from enum import StrEnum


class Code(StrEnum):
    DNC = "DNC"
    DNS = "DNS"
    OCS = "OCS"
    UFD = "UFD"
    BFD = "BFD"
    NSC = "NSC"
    DNF = "DNF"
    TLE = "TLE"
    RET = "RET"
    DSQ = "DSQ"
    DNE = "DNE"
    ZFP = "ZFP"
    SCP = "SCP"
    DPI = "DPI"
    RDG = "RDG"
    RDG_AVERAGE = "RDGa"
    RDG_EARLIER = "RDGb"
    OOD = "OOD"


PENALTIES = frozenset({Code.ZFP, Code.SCP, Code.DPI})
REDRESS = frozenset({Code.RDG, Code.RDG_AVERAGE, Code.RDG_EARLIER})
AVERAGED = frozenset({Code.RDG_AVERAGE, Code.RDG_EARLIER, Code.OOD})
# 44.3(c) and A6.2: a penalty or redress leaves the other boats' scores alone.
KEEP_PLACE = PENALTIES | REDRESS
NEED_POINTS = frozenset({Code.RDG, Code.DPI})
TAKE_POINTS = PENALTIES | {Code.RDG}
# The codes whose points a club can set.
NO_PLACE = tuple(code for code in Code if code not in KEEP_PLACE)

DID_NOT_COME = frozenset({Code.DNC, Code.OOD})
DID_NOT_START = DID_NOT_COME | {Code.DNS, Code.OCS, Code.UFD, Code.BFD}
GIVEN_AT_THE_START = frozenset({Code.DNS, Code.OCS, Code.UFD, Code.BFD, Code.ZFP})
DID_NOT_SAIL_THE_COURSE = DID_NOT_START | {Code.NSC, Code.DNF, Code.TLE}
# 30.4: in a restart these show that a black-flagged boat took part.
TOOK_PART = frozenset(Code) - DID_NOT_COME - REDRESS - {Code.DNS, Code.BFD}
# A finish time shows these to be wrong; any other code can stand beside one.
RULE_OUT_A_FINISH = frozenset({Code.DNC, Code.DNS, Code.DNF})

_BY_SPELLING = {code.upper(): code for code in Code} | {"RAF": Code.RET}


def find_code(text: str) -> Code | None:
    return _BY_SPELLING.get(unicodedata.normalize("NFKC", text).replace(".", "").replace(" ", "").upper())
