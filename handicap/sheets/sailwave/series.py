"""A whole Sailwave series, as fleets that can be scored."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date

from handicap.messages import InputError, Message, say
from handicap.scoring.codes import DID_NOT_COME, REDRESS
from handicap.scoring.model import USUAL_PHRF, Phrf, Race, Series, System
from handicap.scoring.systems import fits, looks_like, misfit
from handicap.sheets.limits import check_results
from handicap.sheets.problems import Problem, SheetError
from handicap.sheets.sailwave.courses import races_on_laps, with_distance, with_laps
from handicap.sheets.sailwave.records import Fields, Records, any_case, read_records
from handicap.sheets.sailwave.results import (
    LAPS,
    Outcome,
    laps_in,
    rating_of,
    read_outcome,
    start_of,
    start_time,
)
from handicap.sheets.sailwave.settings import Settings, date_order, root_handle, settings_for
from handicap.sheets.sailwave.times import sailwave_day

HANDLE_MARK = "\t"
# Fields that take part in Sailwave's scoring and not in ours. The others describe, or are its output.
_SCORING_FIELD = re.compile(r"lps|laps?$|weight|mult|factor|penalt|adjust|carried|windrats")
START_WEIGHT = 13  # this place of a start is 1 in all files seen, and is taken for its weight


@dataclass(frozen=True)
class SailwaveRace:
    handle: str
    number: int
    name: str
    written_date: str
    date_order: str

    def day(self, year: int | None = None) -> date | None:
        return sailwave_day(self.written_date, self.date_order, year)


@dataclass(frozen=True)
class SailwaveFleet:
    name: str
    system: System
    series: Series
    handles: dict[str, str]  # of competitors, by entry
    races: tuple[SailwaveRace, ...]  # those in `series`
    outcomes: dict[tuple[str, str], Outcome]  # by the handles of competitor and race
    phrf: Phrf = USUAL_PHRF


@dataclass(frozen=True)
class SailwaveSeries:
    records: Records
    races: tuple[SailwaveRace, ...]
    fleets: tuple[SailwaveFleet, ...]
    notes: tuple[Problem, ...]  # of what can change a score
    asides: tuple[Problem, ...]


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
    check_results((len(competitors), len(records.races)))
    ranked = sorted(records.races.items(), key=lambda race: race[1].get("rank", "").zfill(9))
    races = tuple(
        SailwaveRace(h, n, fields.get("name", ""), fields.get("date", ""), date_order(records))
        for n, (h, fields) in enumerate(ranked, 1)
    )
    split_by = records.systems.get(root_handle(records), {}).get("field", "Fleet").lower()
    groups: dict[str, dict[str, Fields]] = defaultdict(dict)
    for handle, fields in competitors.items():
        groups[any_case(fields.get(split_by, ""))][handle] = fields
    notes, asides = list(map(Problem, _unused(records, races))), []
    if excluded := len(records.competitors) - len(competitors):
        asides.append(
            say("Competitors that are excluded in Sailwave are left out: %(count)s.", count=excluded)
        )
    fleets, on_laps = [], races_on_laps(records)
    for members in groups.values():
        first = next(iter(members.values()))
        is_one_fleet = len({any_case(fields.get("fleet", "")) for fields in members.values()}) == 1
        name = first.get(split_by) or (first.get("fleet", "") if is_one_fleet else "")
        try:
            settings = settings_for(records, first, len(members))
            own_notes: list[Problem] = []
            fleet = _fleet(records, name, members, races, settings, on_laps, own_notes)
            _check_ratings(fleet)
        except InputError as error:
            notes.append(Problem(error.message, where=name))
            continue
        fleets.append(fleet)
        notes += own_notes
        if settings.progressive_system:
            asides.append(
                say(
                    "Ratings under %(system)s are taken as stored per race, and are not moved on afterwards.",
                    system=settings.progressive_system,
                )
            )
    if not fleets:
        raise SheetError(*reversed(notes))
    return SailwaveSeries(records, races, tuple(fleets), _once(notes), _once(map(Problem, asides)))


def _check_ratings(fleet: SailwaveFleet) -> None:
    """Where every rating is of another system, the wrong boat would win.

    Not so with SW numbers under PY, or the reverse: both divide, and clubs do that for want of the other.
    """
    system = fleet.system
    ratings = [each.finish.rating for each in fleet.outcomes.values() if each.finish.rating is not None]
    is_other = ratings and not any(fits(rating, system) for rating in ratings)
    if is_other and not {system, looks_like(ratings[0])} <= {System.SW, System.PORTSMOUTH}:
        raise InputError("This fleet is left out: %(cause)s", cause=misfit(ratings[0], system))


def _once(notes: Iterable[Problem]) -> tuple[Problem, ...]:
    return tuple({note.described(""): note for note in notes}.values())


def _fleet(
    records: Records,
    name: str,
    members: dict[str, Fields],
    races: tuple[SailwaveRace, ...],
    settings: Settings,
    on_laps: set[str],
    notes: list[Problem],
) -> SailwaveFleet:
    notes += map(Problem, settings.notes)
    handles: dict[str, str] = {}
    for handle, fields in members.items():
        number = fields.get("sailno", "").replace(HANDLE_MARK, " ")
        handles[f"{number}{HANDLE_MARK}{handle}" if number in handles else number] = handle
    outcomes: dict[tuple[str, str], Outcome] = {}
    sailed = []
    for race in races:
        finishes, own, own_notes, day = {}, {}, list[Problem](), race.day()
        starts = records.starts.get(race.handle, [])
        # An alias normally has her own copy of the result.
        stored = {
            entry: records.results.get((handle, race.handle))
            or records.results.get((members[handle].get("alias", ""), race.handle), {})
            for entry, handle in handles.items()
        }
        counts_laps = race.handle in on_laps and any(map(laps_in, stored.values()))
        for entry, handle in handles.items():
            competitor, remarks = members[handle], list[Message]()
            start = start_time(starts, competitor)
            if outcome := read_outcome(stored[entry], competitor, start, day, settings, remarks):
                if counts_laps or outcome.finish.laps:
                    outcome = replace(outcome, finish=with_laps(outcome.finish, counts_laps, remarks))
                own[handle, race.handle], finishes[entry] = outcome, outcome.finish
            where = f"{name} {sail_number_of(entry)}, R{race.number}".strip()
            own_notes += (Problem(remark, where=where) for remark in remarks)
        # Sailwave does not keep this mark up to date. But DNC, duty and redress can be entered beforehand.
        is_marked = records.races[race.handle].get("sailed") != "0"
        if any(is_marked or finish.code not in DID_NOT_COME | REDRESS for finish in finishes.values()):
            outcomes |= own
            notes += own_notes
            scored = Race(str(race.number), finishes, settings.system, phrf=settings.phrf)
            if settings.system is System.TIME_ON_DISTANCE:
                ratings = (rating_of(stored[e], members[h], settings.system) for e, h in handles.items())
                lowest = min((rating for rating in ratings if rating is not None), default=None)
                timed = [start_of(starts, members[handles[e]]) for e, f in finishes.items() if f.elapsed_s]
                remarks = []
                scored = replace(scored, scratch_rating=lowest)
                scored = with_distance(scored, records.races[race.handle], timed, stored, remarks)
                notes += (Problem(remark, where=f"{name} R{race.number}".strip()) for remark in remarks)
            sailed.append((race, scored))
    series = Series(tuple(handles), tuple(scored for _race, scored in sailed), settings.options)
    return SailwaveFleet(
        name,
        settings.system,
        series,
        handles,
        tuple(race for race, _scored in sailed),
        outcomes,
        settings.phrf,
    )


def _unused(records: Records, races: tuple[SailwaveRace, ...]) -> Iterator[Message]:
    kinds = ("", records.results), ("race", records.races), ("comp", records.competitors)
    given = {
        prefix + key
        for prefix, owners in kinds
        for fields in owners.values()
        for key, value in fields.items()
        if value.strip("0.") and not (value == "1" and prefix == "race")
    }
    given -= set(LAPS)
    if keys := sorted(filter(_SCORING_FIELD.search, given)):
        yield say("These fields of the file are not used: %(keys)s.", keys=", ".join(keys))
    for race in races:
        weights = ("".join(start[START_WEIGHT:][:1]) for start in records.starts.get(race.handle, []))
        if any(not re.fullmatch(r"(?:[01](?:\.0*)?)?", weight) for weight in weights):
            yield say(
                "A start of race %(number)s has settings of its own, which are not carried over.",
                number=race.number,
            )
