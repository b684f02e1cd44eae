"""`voorgift advise`."""

import argparse
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from statistics import median_low
from typing import Any

from handicap.cli.inputs import Tables, add_file_arguments, add_start_argument, print_warnings
from handicap.cli.output import print_csv, print_json, print_table
from handicap.cli.rate import load_fleet
from handicap.cli.score import read_sheets
from handicap.cli.systems import add_system_arguments, system_settings
from handicap.exact import round_half_up
from handicap.fairness.heats import Heat, Run, tells_her_speed
from handicap.fairness.sailed import Sailed, sailed_ratings
from handicap.scoring.corrected import BASES, Corrector, speed_of
from handicap.scoring.model import USUAL_PHRF, Finish, Phrf, Race, Series, System
from handicap.sheets.columns import FINISH_COLUMNS, FLEET_COLUMNS
from handicap.sheets.sailwave.series import sail_number_of

COLUMNS = ("sail_number", "suggested", "low", "high", "races", "group")
FASTEST_PACE_S = 120  # per mile: thirty knots


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "sheets", type=Path, nargs="+", metavar="SHEET", help="a row per boat and race, or a .blw"
    )
    parser.add_argument("--fleet", type=Path, help="fleet file, for boats without a rating in the sheet")
    add_system_arguments(parser)
    add_start_argument(parser)
    add_file_arguments(parser)
    parser.set_defaults(run=run)


def run(chosen: argparse.Namespace) -> None:
    tables = Tables(chosen, FINISH_COLUMNS, FLEET_COLUMNS)
    settings = replace(system_settings(chosen), boats=load_fleet(chosen.fleet, tables), needs_ratings=False)
    sheets = read_sheets(chosen.sheets, settings, tables)
    advised = []
    for path, sheet in sheets:
        print_warnings(path, sheet.warnings)
        advised.append((path, {name: _advice(series) for name, series in sheet.fleets.items()}))
    if chosen.format == "csv":
        rows = (
            (str(p), name, *boat.values())
            for p, fleets in advised
            for name, fleet in fleets.items()
            for boat in fleet
        )
        print_csv(("file", "fleet", *COLUMNS), rows)
        return
    for path, fleets in advised:
        if chosen.format == "json":
            print_json({"fleets": [{"name": name, "boats": fleet} for name, fleet in fleets.items()]})
            continue
        for name, fleet in fleets.items():
            headings = ("Sail number", "Suggested", "Low", "High", "Races", "Group")
            print_table(f"{path} {name}".strip(), headings, (list(b.values()) for b in fleet), text_columns=1)
            print("These include the crew's skill. Boats of different groups never met.\n")


def _advice(series: Series) -> list[dict[str, Any]]:
    system, phrf = series.races[0].system if series.races else System.TIME_ON_TIME, _constants(series)
    sailed = sailed_ratings([_heat(race, phrf) for race in series.races])
    return [
        dict(
            zip(
                COLUMNS,
                (sail_number_of(e), *_figures(sailed[e], system, phrf), sailed[e].races, sailed[e].group),
                strict=True,
            )
        )
        for e in series.entries
        if e in sailed
    ]


def _telling(race: Race) -> list[tuple[str, Finish, int]]:
    """With her time over as many laps as the leader sailed."""
    corrector = Corrector.of(race)
    return [
        (entry, f, round(Fraction(f.elapsed_s * (corrector.most_laps or 1), f.laps or 1)))
        for entry, f in race.finishes.items()
        if f.elapsed_s and tells_her_speed(f.code) and not corrector.lacks_laps(f)
    ]


def _constants(series: Series) -> Phrf:
    """On distance, B is the seconds per mile that a boat rated zero would have needed in these races."""
    paces = [
        elapsed_s / race.distance_nm - (finish.rating or 0)
        for race in series.races
        if race.system is System.TIME_ON_DISTANCE and race.distance_nm
        for _entry, finish, elapsed_s in _telling(race)
    ]
    if not paces:
        return series.races[0].phrf if series.races else USUAL_PHRF
    ratings = [f.rating for race in series.races for f in race.finishes.values() if f.rating is not None]
    b = max(round_half_up(median_low(paces)), FASTEST_PACE_S - min(ratings, default=Decimal(0)))
    return Phrf(b + median_low(ratings or [Decimal(0)]), b)


def _heat(race: Race, phrf: Phrf) -> Heat:
    runs = []
    for entry, finish, elapsed_s in _telling(race):
        factor = None if race.system is System.ARRIVAL else speed_of(finish.rating, race.system, phrf)
        runs.append(Run(entry, elapsed_s, float(factor) if factor else None))
    return Heat(tuple(runs))


def _figures(sailed: Sailed, system: System, phrf: Phrf) -> tuple[Decimal, ...]:
    """In the other systems a faster boat has a lower number."""
    if system in (System.TIME_ON_TIME, System.ARRIVAL):
        return sailed.suggested, sailed.low, sailed.high
    top, less = (BASES[system], Decimal(0)) if system in BASES else (phrf.a, phrf.b)
    decimals = 1 if system is System.SW else 0
    return tuple(round_half_up(top / f - less, decimals) for f in (sailed.suggested, sailed.high, sailed.low))
