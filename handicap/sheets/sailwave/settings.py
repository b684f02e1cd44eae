"""A Sailwave scoring system as our options, with a note for whatever has no counterpart."""

import re
from dataclasses import dataclass
from decimal import Decimal

from handicap.messages import InputError, Message, say
from handicap.scoring.codes import NO_PLACE, Code, find_code
from handicap.scoring.model import Basis, CodePoints, Options, System
from handicap.sheets.numbers import parse_number
from handicap.sheets.sailwave.records import Fields, Records

SYSTEMS = {"none": System.ARRIVAL, "": System.ARRIVAL, "py": System.PORTSMOUTH, "tcf": System.TIME_ON_TIME}
# These multiply by the rating too, but Sailwave changes that rating after every race.
PROGRESSIVE = ("nhc", "echo")
BASES = {
    "boats in series +": Basis.ENTRIES,
    "boats in race +": Basis.STARTING_AREA,
    "starters +": Basis.STARTERS,
    "finishers +": Basis.FINISHERS,
    "fixed points": Basis.FIXED,
}
CODES_BY_METHOD = {
    "set points by hand": Code.RDG,
    "average (all)": Code.RDG_AVERAGE,
    "average (before)": Code.RDG_EARLIER,
    "fixed penalty": Code.DPI,
    "percentage penalty dnf": Code.SCP,
}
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
    "followratingsystem": ("ratingsystem",),
    "followdiscards": ("discardlist",),
    "followpointssystem": ("pointssystem",),
    "followoverallpoints": ("pointsaccumulation",),
    "followraceties": ("raceties",),
    "followseriesties": ("tie0", "tie1", "tie2", "tie3", "tie2back", "tie2starts", "includediscards"),
    "followflights": ("flights", "finals"),
    "followmedal": ("medal",),
}
# Places in a `scrcode` value.
NAME, METHOD, VALUE, DISCARDABLE, SYSTEM_HANDLE = 0, 1, 2, 3, 14


@dataclass(frozen=True)
class Meaning:
    """What a code of the file becomes. `points` is a fixed penalty or score."""

    code: Code
    points: Decimal | None = None
    note: Message | None = None


@dataclass(frozen=True)
class Settings:
    system: System
    options: Options
    codes: dict[str, Meaning]
    notes: tuple[Message, ...]

    def meaning(self, written: str) -> Meaning:
        known = self.codes.get(written.upper())
        if known or (code := find_code(written)) is None:
            return known or Meaning(
                Code.DNF, note=say("The code %(code)s is not defined. It is scored as DNF.", code=written)
            )
        return Meaning(code)


def root_handle(records: Records) -> str:
    roots = [handle for handle, system in records.systems.items() if system.get("parent", "0") == "0"]
    named = records.series.get("scoringhandle", "")
    return named if named in records.systems else next(iter(roots), "")


def settings_for(records: Records, competitor: Fields) -> Settings:
    root = root_handle(records)
    own = next(
        (
            handle
            for handle, system in records.systems.items()
            if system.get("parent") == root
            and competitor.get(system.get("field", "").lower(), "").casefold()
            == system.get("value", "").casefold()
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
    meanings = {name: _meaning(name, defined, options) for name in defined}
    return Settings(_system(fields.get("ratingsystem", ""), notes), options, meanings, tuple(notes))


def _system(name: str, notes: list[Message]) -> System:
    if name.lower().startswith(PROGRESSIVE):
        notes.append(
            say(
                "Ratings under %(system)s are taken as stored per race, and are not moved on afterwards.",
                system=name,
            )
        )
        return System.TIME_ON_TIME
    if name.lower() not in SYSTEMS:
        raise InputError(
            "This fleet is left out: %(system)s is not one of TCF, NHC, ECHO, PY and none.", system=name
        )
    return SYSTEMS[name.lower()]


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
    return (
        _value(definition) if definition and definition[METHOD].lower() == "percentage penalty dnf" else None
    )


def _code_points(name: str, defined: dict[str, list[str]]) -> CodePoints | None:
    definition = _resolved(name, defined)
    if definition is None and name.upper() not in defined and name not in (Code.DNC, Code.OOD):
        definition = (_resolved("RAF", defined) if name == Code.RET else None) or _resolved("DNF", defined)
    if definition is None or definition[METHOD].lower() not in BASES:
        return None
    return CodePoints(BASES[definition[METHOD].lower()], _value(definition) or Decimal(0))


def _meaning(name: str, defined: dict[str, list[str]], options: Options) -> Meaning:
    definition, ours = _resolved(name, defined) or defined[name], find_code(name)
    method = definition[METHOD].lower()
    lost = say(
        'The code %(code)s is set to "%(method)s", which is not carried over.',
        code=name,
        method=f"{definition[METHOD]} {definition[VALUE]}".strip(),
    )
    if (code := CODES_BY_METHOD.get(method)) is Code.SCP:
        return Meaning(
            Code.ZFP if ours is Code.ZFP else code,
            note=None if _value(definition) == options.penalty_percent else lost,
        )
    if code is Code.DPI:
        return Meaning(ours if ours in (Code.SCP, Code.ZFP) else code, _value(definition) or Decimal(0))
    if code:
        return Meaning(Code.OOD if ours is Code.OOD and code is Code.RDG_AVERAGE else code)
    points = _code_points(name, defined)
    if points and points.basis is Basis.FIXED and ours not in NO_PLACE:
        return Meaning(Code.RDG, points.plus)
    stays = defined[name][DISCARDABLE] == "No"
    code = (
        Code.DNE
        if stays
        else ours
        if ours and ours in NO_PLACE and ours is not Code.DNE
        else Code.DSQ
        if ours
        else Code.DNF
    )
    return Meaning(code, note=None if points == options.points_for(code) else lost)
