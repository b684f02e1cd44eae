"""A whole Sailwave series, as fleets that can be scored."""

import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from handicap.messages import InputError, Message, say
from handicap.scoring.model import Race, Series, System
from handicap.sheets.problems import Problem, SheetError
from handicap.sheets.sailwave.records import Fields, Records, read_records
from handicap.sheets.sailwave.results import KNOWN_KEYS, Outcome, read_outcome, start_time
from handicap.sheets.sailwave.settings import root_handle, settings_for
from handicap.sheets.times import parse_date

HANDLE_MARK = "\t"
KNOWN_RACE_KEYS = {"rank", "sailed", "date", "name", "time", "notes"}
# What follows a start's name while its laps, distance and scoring are left alone.
PLAIN_START = ["", "", "0", "", "0", "0", "", "", "", "1"]
MOST_RESULTS = 500_000


@dataclass(frozen=True)
class SailwaveRace:
    handle: str
    number: int
    name: str
    written_date: str


@dataclass(frozen=True)
class SailwaveFleet:
    name: str
    system: System
    series: Series
    handles: dict[str, str]  # of competitors, by entry
    races: tuple[SailwaveRace, ...]  # those in `series`
    outcomes: dict[tuple[str, str], Outcome]  # by the handles of competitor and race


@dataclass(frozen=True)
class SailwaveSeries:
    records: Records
    races: tuple[SailwaveRace, ...]
    fleets: tuple[SailwaveFleet, ...]
    notes: tuple[Problem, ...]


def sail_number_of(entry: str) -> str:
    """Two competitors in one fleet can have the same number; the second carries her handle too."""
    return entry.partition(HANDLE_MARK)[0]


def read_sailwave(content: bytes) -> SailwaveSeries:
    records = read_records(content)
    competitors = {
        handle: fields for handle, fields in records.competitors.items() if fields.get("exclude", "0") == "0"
    }
    if not competitors:
        raise SheetError(Problem(say("This series has no competitors.")))
    if len(competitors) * len(records.races) > MOST_RESULTS:
        raise SheetError(
            Problem(say("Competitors times races comes to more than %(most)s.", most=MOST_RESULTS))
        )
    ranked = sorted(records.races.items(), key=lambda race: race[1].get("rank", "").zfill(9))
    races = tuple(
        SailwaveRace(h, n, fields.get("name", ""), fields.get("date", ""))
        for n, (h, fields) in enumerate(ranked, 1)
    )
    split_by = records.systems.get(root_handle(records), {}).get("field", "Fleet").lower()
    groups: dict[str, dict[str, Fields]] = defaultdict(dict)
    for handle, fields in competitors.items():
        groups[fields.get(split_by, "")][handle] = fields
    notes = [Problem(note) for note in _unused(records, races, len(records.competitors) - len(competitors))]
    fleets = []
    for value, members in groups.items():
        named = {fields.get("fleet", "") for fields in members.values()}
        name = value or (named.pop() if len(named) == 1 else "")
        try:
            fleets.append(_fleet(records, name, members, races, notes))
        except InputError as error:
            notes.append(Problem(error.message, where=name))
    if not fleets:
        raise SheetError(*reversed(notes))
    return SailwaveSeries(
        records, races, tuple(fleets), tuple({note.described(""): note for note in notes}.values())
    )


def _fleet(
    records: Records,
    name: str,
    members: dict[str, Fields],
    races: tuple[SailwaveRace, ...],
    notes: list[Problem],
) -> SailwaveFleet:
    settings = settings_for(records, next(iter(members.values())))
    notes += map(Problem, settings.notes)
    handles: dict[str, str] = {}
    for handle, fields in members.items():
        number = fields.get("sailno", "").replace(HANDLE_MARK, " ")
        handles[f"{number}{HANDLE_MARK}{handle}" if number in handles else number] = handle
    outcomes, sailed = {}, []
    for race in (race for race in races if records.races[race.handle].get("sailed") != "0"):
        finishes = {}
        for entry, handle in handles.items():
            competitor = members[handle]
            # An alias normally has her own copy of the result.
            fields = records.results.get((handle, race.handle)) or records.results.get(
                (competitor.get("alias", ""), race.handle), {}
            )
            start = start_time(records.starts.get(race.handle, []), competitor)
            remarks: list[Message] = []
            if outcome := read_outcome(fields, competitor, start, settings, remarks):
                outcomes[handle, race.handle], finishes[entry] = outcome, outcome.finish
            where = f"{name} {sail_number_of(entry)}, R{race.number}".strip()
            notes += (Problem(remark, where=where) for remark in remarks)
        if finishes:
            sailed.append((race, Race(str(race.number), finishes, settings.system)))
    series = Series(tuple(handles), tuple(scored for _race, scored in sailed), settings.options)
    return SailwaveFleet(
        name, settings.system, series, handles, tuple(race for race, _scored in sailed), outcomes
    )


def _unused(records: Records, races: tuple[SailwaveRace, ...], excluded: int) -> list[Message]:
    notes = (
        [say("Competitors that are excluded in Sailwave are left out: %(count)s.", count=excluded)]
        if excluded
        else []
    )
    keys = {
        key for fields in records.results.values() for key, value in fields.items() if value not in ("", "0")
    } - KNOWN_KEYS
    keys |= {
        f"race{key}"
        for fields in records.races.values()
        for key, value in fields.items()
        if value and key not in KNOWN_RACE_KEYS
    }
    keys |= {
        f"comp{key}"
        for fields in records.competitors.values()
        for key in ("carriedfwd", "penalty", "windrats")
        if fields.get(key)
    }
    if keys:
        notes.append(say("These fields of the file are not used: %(keys)s.", keys=", ".join(sorted(keys))))
    for race in races:
        if any(start[4:] != PLAIN_START[: len(start[4:])] for start in records.starts.get(race.handle, [])):
            notes.append(
                say(
                    "A start of race %(number)s has settings of its own, which are not carried over.",
                    number=race.number,
                )
            )
    return notes


def race_day(race: SailwaveRace, year: int) -> date | None:
    """Sailwave's date is free text, often without a year: "07-05-26", "May 6th", "6 mei"."""
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", race.written_date.lower()).replace(",", " ").strip()
    text = re.sub(r"^([a-z]+)\.? +(\d\d?)\b", r"\2 \1", text)
    for attempt in (text, f"{text} {year}", f"{text}-{year}"):
        with suppress(InputError):
            return parse_date(attempt)
    return None
