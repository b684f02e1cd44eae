"""A Sailwave scoring system as our options, with a note for whatever has no counterpart."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal

from handicap.exact import round_half_up
from handicap.messages import InputError, Message, say
from handicap.scoring.codes import AVERAGED, NEED_POINTS, NO_PLACE, Code, find_code
from handicap.scoring.model import USUAL_PHRF, Basis, CodePoints, Options, OwnCode, Phrf, System
from handicap.scoring.own_codes import LONGEST_MEANING, MOST_OWN_CODES, check_own_code
from handicap.sheets.numbers import parse_number
from handicap.sheets.sailwave.records import Fields, Records, any_case
from handicap.sheets.sailwave.systems import PROGRESSIVE, system_of

BASES = {
    "boats in series +": Basis.ENTRIES,
    "boats in race +": Basis.STARTING_AREA,
    "starters +": Basis.STARTERS,
    "finishers +": Basis.FINISHERS,
    "fixed points": Basis.FIXED,
    "fixed points of": Basis.FIXED,
}
CODES_BY_METHOD = {
    "set points by hand": Code.RDG,
    "average (all)": Code.RDG_AVERAGE,
    "average (before)": Code.RDG_EARLIER,
}
FIXED_PENALTY, SHARE_OF_DNF = "fixed penalty", "percentage penalty dnf"
# Older files have this one. It is taken to be the older rule 44.3(c): a share of the boats entered.
SHARE_OF_ENTRIES = "percentage penalty"
# What each setting must be for Sailwave to score as we do.
AS_WE_SCORE = {
    "pointssystem": "Low point",
    "pointsaccumulation": "Sum",
    "raceties": "Averaged",
    "includediscards": "No",
    **dict.fromkeys(("tie1", "tie2"), "Yes"),
    **dict.fromkeys(("tie0", "tie3", "tie2back", "tie2starts", "flights", "finals", "medal"), "No"),
}
# A fleet's system takes these from its parent unless its "follow" flag is off.
FOLLOWED = {
    "followratingsystem": ("ratingsystem", "ratsysa", "ratsysb"),
    "followdiscards": ("discardlist",),
    "followpointssystem": ("pointssystem",),
    "followoverallpoints": ("pointsaccumulation",),
    "followraceties": ("raceties",),
    "followseriesties": ("tie0", "tie1", "tie2", "tie3", "tie2back", "tie2starts", "includediscards"),
    "followflights": ("flights", "finals"),
    "followmedal": ("medal",),
}
# Places in a `scrcode` value.
NAME, METHOD, VALUE, DISCARDABLE, CAME_TO_START, KEEPS_PLACE, SYSTEM_HANDLE = 0, 1, 2, 3, 4, 13, 14
STARTED, DESCRIPTION = 11, 16
_AVERAGE = re.compile(
    r"average (?:[ (),]|all|before|races|except|excluding|but|and|dncs?|discards?|discarded)+"
)


@dataclass(frozen=True)
class Meaning:
    """What a code of the file becomes. `points` is a fixed penalty or score."""

    code: Code
    points: Decimal | None = None
    percent: Decimal | None = None  # of the DNF score, where that is not the usual penalty
    came_to_start: bool | None = None
    keeps_place: bool = True  # where her points are given
    lost: Message | None = None  # then `code` is the nearest that there is
    own_code: OwnCode | None = None


@dataclass(frozen=True)
class Settings:
    system: System
    options: Options
    codes: dict[str, Meaning]
    notes: tuple[Message, ...]
    progressive_system: str  # its name, if it is one
    date_order: str  # such as "dmy"
    phrf: Phrf = USUAL_PHRF

    def meaning(self, written: str) -> Meaning:
        known = self.codes.get(written.upper())
        if known or (code := find_code(written)) is None:
            undefined = say("The code %(code)s is not defined.", code=written)
            return known or Meaning(Code.DNF, keeps_place=False, lost=undefined)
        return Meaning(code)


def date_order(records: Records) -> str:
    written = re.sub("[^dmy]", "", records.series.get("datespec", "").lower())
    return written if sorted(written) == ["d", "m", "y"] else "dmy"


def root_handle(records: Records) -> str:
    roots = [handle for handle, system in records.systems.items() if system.get("parent", "0") == "0"]
    named = records.series.get("scoringhandle", "")
    return named if named in records.systems else next(iter(roots), "")


def settings_for(records: Records, competitor: Fields, entries: int) -> Settings:
    root = root_handle(records)
    own = next(
        (
            handle
            for handle, system in records.systems.items()
            if system.get("parent") == root
            and any_case(competitor.get(system.get("field", "").lower(), ""))
            == any_case(system.get("value", ""))
        ),
        root,
    )
    parent, child = records.systems.get(root, {}), records.systems.get(own, {})
    fields = parent | child
    for flag, keys in FOLLOWED.items():
        fields |= {key: parent[key] for key in keys if key in parent and child.get(flag) == "1"}
    codes_from = root if child.get("followcodes") == "1" else own
    defined = {
        c[NAME].upper(): c for c in records.codes if len(c) > SYSTEM_HANDLE and c[SYSTEM_HANDLE] == codes_from
    }
    notes = [
        say('The setting "%(name)s = %(value)s" is not carried over.', name=key, value=fields[key])
        for key, ours in AS_WE_SCORE.items()
        if fields.get(key, ours).casefold() != ours.casefold()
    ]
    code_points = {code: points for code in NO_PLACE if (points := _code_points(code, defined))}
    usual = code_points.get(Code.DNF)
    basis = usual.basis if usual and usual.basis is not Basis.FIXED else Basis.ENTRIES
    plain = Options(non_finishers=basis)
    options = Options(
        discards_from=_discards(fields.get("discardlist", ""), notes),
        non_finishers=basis,
        code_points={
            code: points
            for code, points in code_points.items()
            if code is Code.OOD or points != plain.points_for(code)
        },
        penalty_percent=_percentage(defined.get("SCP")) or plain.penalty_percent,
        penalty_decimals=1 if fields.get("rrs2025") == "Yes" else 0,
    )
    meanings = {name: _meaning(name, defined, options, entries) for name in defined}
    own_codes = _own_codes(records, defined, options)
    meanings |= {own.code.upper(): Meaning(own.scores_as, own_code=own) for own in own_codes}
    name, (system, phrf) = fields.get("ratingsystem", ""), system_of(fields, notes)
    return Settings(
        system,
        replace(options, own_codes=own_codes),
        meanings,
        tuple(notes),
        name if name.lower().startswith(PROGRESSIVE) else "",
        date_order(records),
        phrf,
    )


def _own_codes(records: Records, defined: dict[str, list[str]], options: Options) -> tuple[OwnCode, ...]:
    """Those that are in use: a file defines many more."""
    used = {fields.get("rcod", "").upper() for fields in records.results.values()}
    found = []
    for name in (name for name in defined if name in used):
        with suppress(InputError):  # it is scored as the nearest standard code
            if own := _own_code(name, defined, options):
                check_own_code(own)
                found.append(own)
    return tuple(found[:MOST_OWN_CODES])


def _own_code(name: str, defined: dict[str, list[str]], options: Options) -> OwnCode | None:
    """None for a standard code that is scored in a standard way, and for a penalty."""
    given, ours = defined[name], find_code(name)
    came = given[CAME_TO_START] != "No"
    own = OwnCode(
        ours.value if ours else given[NAME],
        " ".join("".join(given[DESCRIPTION:][:1]).split())[:LONGEST_MEANING],
        came_to_start=came,
        discardable=given[DISCARDABLE] != "No",
    )
    if _AVERAGE.fullmatch(method := (_resolved(name, defined) or given)[METHOD].lower()):
        own = replace(
            own,
            scores_as=Code.RDG_EARLIER if "before" in method else Code.RDG_AVERAGE,
            average_without_dnc="dnc" in method,
            average_without_discards="discard" in method,
        )
        is_standard = method == ("average (before)" if ours is Code.RDG_EARLIER else "average (all)")
        is_standard &= own.discardable and came is (ours is not Code.OOD)
        return None if ours and (ours not in AVERAGED or is_standard) else own
    points = _code_points(name, defined)
    if ours or points is None or (points.basis is Basis.FIXED and given[KEEPS_PLACE] == "Yes"):
        return None
    like = find_code(given[VALUE]) if given[METHOD].lower() == "score like" else None
    if like in NO_PLACE and like not in AVERAGED and like and options.points_for(like) == points:
        return replace(own, scores_as=Code.DSQ if like is Code.DNE else like)
    scores_as = Code.OOD if not came else Code.DNS if given[STARTED] == "No" else Code.DNF
    return replace(own, scores_as=scores_as, points=points)


def _discards(profile: str, notes: list[Message]) -> tuple[int, ...]:
    """The profile lists the discards after one race, after two, and so on."""
    parts = [part for part in re.split(r"[,\s]+", profile) if part]
    counts = [int(part) for part in parts if re.fullmatch("[0-9]{1,2}", part)]
    if len(counts) != len(parts) or counts != sorted(counts):
        notes.append(
            say('The setting "%(name)s = %(value)s" is not carried over.', name="discardlist", value=profile)
        )
        return ()
    return tuple(
        next(n for n, count in enumerate(counts, 1) if count > d) for d in range(max(counts, default=0))
    )


def _resolved(name: str, defined: dict[str, list[str]]) -> list[str] | None:
    """Follows "Score like" to the code that has a method of its own."""
    definition = defined.get(name.upper())
    for _ in defined:
        if definition and definition[METHOD].lower() == "score like":
            definition = defined.get(definition[VALUE].upper())
    return definition


def _value(definition: list[str]) -> Decimal | None:
    try:
        return parse_number(definition[VALUE])
    except InputError:
        return None


def _percentage(definition: list[str] | None) -> Decimal | None:
    return _value(definition) if definition and definition[METHOD].lower() == SHARE_OF_DNF else None


def _code_points(name: str, defined: dict[str, list[str]]) -> CodePoints | None:
    definition = _resolved(name, defined)
    if definition is None and name.upper() not in defined and name not in (Code.DNC, Code.OOD):
        definition = (_resolved("RAF", defined) if name == Code.RET else None) or _resolved("DNF", defined)
    if definition is None or definition[METHOD].lower() not in BASES:
        return None
    return CodePoints(BASES[definition[METHOD].lower()], _value(definition) or Decimal(0))


def _meaning(name: str, defined: dict[str, list[str]], options: Options, entries: int) -> Meaning:
    own, ours = defined[name], find_code(name)
    definition = _resolved(name, defined) or own
    method, value = definition[METHOD].lower(), _value(definition)
    if penalty := _penalty(method, value, ours, options, entries):
        return penalty
    if code := CODES_BY_METHOD.get(method):
        code = Code.OOD if ours is Code.OOD and code is Code.RDG_AVERAGE else code
        return Meaning(code, came_to_start=False if own[CAME_TO_START] == "No" else None)
    points, nearest = _code_points(name, defined), _nearest(ours, method, own[DISCARDABLE] == "No")
    as_given = Meaning(
        nearest,
        came_to_start=False if own[CAME_TO_START] == "No" else None,
        keeps_place=own[KEEPS_PLACE] == "Yes",
    )
    if points and points.basis is Basis.FIXED and ours not in NO_PLACE:
        return replace(as_given, code=Code.RDG, points=points.plus)
    if points and nearest in NO_PLACE and points == options.points_for(nearest):
        return Meaning(nearest)
    if points and points == options.points_for(Code.DNF) and nearest not in NO_PLACE:
        as_given = replace(as_given, code=Code.DNF)
    if points and ours is None and own[CAME_TO_START] == "No" and points == options.points_for(Code.DNC):
        return Meaning(Code.DNC)
    lost = say(
        'The code %(code)s is set to "%(method)s", which is not carried over.',
        code=name,
        method=f"{definition[METHOD]} {definition[VALUE]}".strip(),
    )
    return replace(as_given, lost=lost)


def _penalty(
    method: str, value: Decimal | None, ours: Code | None, options: Options, entries: int
) -> Meaning | None:
    named = ours if ours in (Code.SCP, Code.ZFP) else None
    if method == FIXED_PENALTY and (value or 0) >= 0:
        return Meaning(named or Code.DPI, value or Decimal(0))
    if value is None or not 0 <= value <= 100:
        return None
    if method == SHARE_OF_DNF:
        return Meaning(named or Code.SCP, percent=None if value == options.penalty_percent else value)
    if method == SHARE_OF_ENTRIES:
        return Meaning(named or Code.SCP, round_half_up(entries * value / 100, options.penalty_decimals))
    return None


def _nearest(ours: Code | None, method: str, stays: bool) -> Code:
    """What the code means in the racing rules, or else what its method resembles."""
    if stays:
        return Code.DNE
    if ours and ours not in NEED_POINTS:
        return Code.DSQ if ours is Code.DNE else ours
    return Code.RDG_AVERAGE if method.startswith("average") else Code.DNF
