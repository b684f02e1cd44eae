"""A finish sheet as series that can be scored, one per fleet."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date, datetime, tzinfo
from decimal import Decimal
from itertools import islice

from handicap.messages import InputError, say
from handicap.scoring.codes import NO_PLACE
from handicap.scoring.corrected import Corrector
from handicap.scoring.model import Finish, Race, Ruling, Series, System
from handicap.scoring.order import in_sailed_order
from handicap.scoring.plausibility import is_sailable
from handicap.scoring.sail_numbers import SailNumber
from handicap.scoring.systems import PER_MILE
from handicap.sheets.cells import split_code
from handicap.sheets.doubts import (
    note_changes_of_fleet,
    note_changes_of_number,
    note_lone_boats,
    note_places,
    note_times,
    refuse_lone_places,
    timed_boat,
)
from handicap.sheets.finish_boats import Register, group_by_boat
from handicap.sheets.finish_courses import (
    refuse_missing_laps,
    stated_distance,
)
from handicap.sheets.finish_ratings import rating_of
from handicap.sheets.finish_rows import FinishRow, read_finish_rows
from handicap.sheets.finish_settings import DEFAULT_ZONE as DEFAULT_ZONE
from handicap.sheets.finish_settings import SheetSettings as SheetSettings
from handicap.sheets.layout.contents import TIMED
from handicap.sheets.limits import check_results
from handicap.sheets.problems import Problem, SheetError
from handicap.sheets.race_names import race_key, races_in_order
from handicap.sheets.table import Row, Table
from handicap.text import fleet_key, squeezed

Sources = dict[tuple[str, str, str], Row]  # by fleet, entry and race


@dataclass(frozen=True)
class FinishSheet:
    fleets: dict[str, Series]  # entries are sail numbers as first written
    warnings: tuple[Problem, ...]
    has_own_settings: bool = False
    title: str = ""
    sources: Sources = field(default_factory=dict)


def read_finishes(table: Table, settings: SheetSettings) -> FinishSheet:
    table.raise_errors()
    _score_places_without_ratings(table, settings)
    rows = read_finish_rows(
        table,
        settings.zone,
        own_codes=settings.options.own_codes,
        zero_is_a_rating=settings.system in PER_MILE,
    )
    if settings.system is not System.TIME_ON_DISTANCE:
        table.pass_over(say("Only time-on-distance uses this column."), "distance_nm")
    table.raise_errors()
    race_names: dict[str, str] = {}
    fleets: dict[str, list[FinishRow]] = defaultdict(list)
    for row in rows:
        race = race_names.setdefault(race_key(row.race), row.race)
        fleets[fleet_key(row.fleet)].append(row if row.race == race else replace(row, race=race))
    if len(fleets) > 1 and "" in fleets:
        with table.reading(fleets[""][0].source):
            raise InputError("Other rows name a fleet, but this one does not.", field="fleet")
    check_results(
        *(
            (len({SailNumber.of(r.sail_number) for r in own}), len({r.race for r in own}))
            for own in fleets.values()
        )
    )
    note_changes_of_fleet(table, [row for own in fleets.values() for row in own])
    register, sources = Register(settings.boats), dict[tuple[str, str, str], Row]()
    series = {rows[0].fleet: _series(table, rows, register, settings, sources) for rows in fleets.values()}
    table.raise_errors()
    return FinishSheet(series, table.remarks, title=table.title, sources=sources)


def _score_places_without_ratings(table: Table, settings: SheetSettings) -> None:
    """Without a column of ratings or a fleet file, times cannot be scored."""
    if "rating" in table.names or settings.boats or not settings.needs_ratings:
        return
    timed = [
        row
        for row in table.rows
        if any(not split_code(row.text(name))[1] and row.text(name) for name in TIMED)
    ]
    if timed and all(row.text("place") for row in timed):
        table.warn(
            say("The file gives no ratings, so its places are scored and not its times."), timed[0], "place"
        )
        for row in timed:
            row.cells |= dict.fromkeys(TIMED, "")
    elif timed and (suggested := table.suggestions("rating")):
        raise SheetError(next(table.missing("rating")), *suggested)


def _series(
    table: Table, rows: list[FinishRow], register: Register, settings: SheetSettings, sources: Sources
) -> Series:
    races: dict[str, dict[str, FinishRow]] = {row.race: {} for row in rows}
    _check_days(table, rows)
    entries = []
    for boat_rows in group_by_boat(table, rows):
        entry = boat_rows[0].sail_number
        entries.append(entry)
        fullest = max(boat_rows, key=lambda row: len(squeezed(row.sail_number)))
        for row in boat_rows:
            with table.reading(row.source):
                if entry in races[row.race]:
                    raise already_in_race(table, entry, row.race, races[row.race][entry])
                rating = rating_of(table, row, fullest.sail_number, register, settings)
                races[row.race][entry] = row if rating is row.rating else replace(row, rating=rating)
                sources[rows[0].fleet, entry, row.race] = row.source
    note_changes_of_number(table, races)
    note_lone_boats(table, {name: list(own.values()) for name, own in races.items()})
    sailed = _as_sailed(table, races, settings.zone)
    return Series(
        tuple(entries),
        tuple(_race(table, name, races, settings) for name in sailed),
        settings.options,
    )


def already_in_race(table: Table, boat: str, race: object, first: FinishRow) -> InputError:
    if "race" not in table.names and (unused := table.suggestions("race")):
        return InputError(
            "%(boat)s is in row %(row)s too. Does a column that was not read give the race: %(columns)s?",
            field="sail_number",
            boat=boat,
            row=first.source.place,
            columns=", ".join(problem.column for problem in unused),
        )
    return InputError(
        "%(boat)s is already in race %(race)s, in row %(row)s.",
        field="sail_number",
        boat=boat,
        race=race,
        row=first.source.place,
    )


def _check_days(table: Table, rows: list[FinishRow]) -> None:
    firsts: dict[str, FinishRow] = {}
    for row in (row for row in rows if row.source.text("date") and not (row.start and row.start.day)):
        first = firsts.setdefault(row.race, row)
        if row.day != first.day:
            message = say(
                "Race %(race)s has the date %(day)s in row %(row)s. "
                "Race numbers run through the series, not per day.",
                race=row.race,
                day=first.day,
                row=first.source.place,
            )
            table.refuse(row.source.problem(message, "date"))
    table.raise_errors()


def _as_sailed(table: Table, races: dict[str, dict[str, FinishRow]], zone: tzinfo) -> list[str]:
    """By date and start where every race has a date. Without dates, start times say nothing of the order."""
    listed = races_in_order(list(races))
    moments: dict[str, tuple[date, datetime | None]] = {}
    for name, rows in races.items():
        if day := min((row.day for row in rows.values() if row.day), default=None):
            starts = (datetime.combine(day, row.start.time, zone) for row in rows.values() if row.start)
            moments[name] = day, min(starts, default=None)
    undated = [name for name in listed if name not in moments]
    dated = [name for name in listed if name in moments]
    sailed = in_sailed_order(dated, moments.__getitem__)
    if undated and sailed != dated:
        message = say("Race %(race)s has no date, so the races count in order of number.", race=undated[0])
        for row in islice(races[undated[0]].values(), 1):
            table.warn(message, row.source, "date")
    return listed if undated else sailed


def _race(table: Table, name: str, races: dict[str, dict[str, FinishRow]], settings: SheetSettings) -> Race:
    rows = races[name]
    race = Race(
        name, {entry: _finish(row) for entry, row in rows.items()}, settings.system, phrf=settings.phrf
    )
    if settings.system is System.TIME_ON_DISTANCE:
        distance_nm = _distance(table, list(rows.values()), settings)
        race = replace(race, distance_nm=distance_nm, scratch_rating=_lowest_rating(name, races))
    corrector = Corrector.of(race)
    timed = [
        timed_boat(rows[entry], finish, corrector)
        for entry, finish in race.finishes.items()
        if finish.elapsed_s and finish.rating is not None and finish.code not in NO_PLACE
    ]
    refuse_lone_places(table, list(rows.values()))
    refuse_missing_laps(table, list(rows.values()))
    note_times(table, timed)
    note_places(table, rows.values())
    return race


def _distance(table: Table, rows: list[FinishRow], settings: SheetSettings) -> Decimal | None:
    faults = len(table.errors)
    distance_nm = stated_distance(table, rows) or settings.distance_nm
    timed = next((row for row in rows if row.elapsed_s), None)
    if timed and not distance_nm and len(table.errors) == faults:
        message = say(
            'Time-on-distance needs the distance of race %(race)s, in a column "distance_nm".',
            race=timed.race,
        )
        table.refuse(timed.source.problem(message, option="--distance-nm"))
    if (
        timed
        and distance_nm
        and not is_sailable(distance_nm, min(row.elapsed_s for row in rows if row.elapsed_s))
    ):
        message = say("The times of this race do not fit %(miles)s nautical miles.", miles=distance_nm)
        table.warn(message, timed.source)
    return distance_nm


def _lowest_rating(name: str, races: dict[str, dict[str, FinishRow]]) -> Decimal | None:
    """A boat without a rating in this race has that of another."""
    ratings = {
        entry: row.rating
        for rows in (*races.values(), races[name])
        for entry, row in rows.items()
        if row.rating is not None
    }
    return min(ratings.values(), default=None)


def _finish(row: FinishRow) -> Finish:
    ruling = Ruling(time_adjustment_s=row.time_adjustment_s) if row.time_adjustment_s else None
    return Finish(
        row.elapsed_s, row.rating, row.code, row.points, row.position, ruling, None, row.laps, row.own_code
    )
