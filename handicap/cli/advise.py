"""`voorgift advise`."""

import argparse
from decimal import Decimal
from pathlib import Path
from typing import Any

from handicap.cli.inputs import Tables, add_file_arguments, add_start_argument, print_warnings
from handicap.cli.output import print_csv, print_json, print_table
from handicap.cli.rate import load_fleet
from handicap.cli.score import read_sheets
from handicap.exact import round_half_up
from handicap.fairness.heats import Heat, Run, tells_her_speed
from handicap.fairness.sailed import Sailed, sailed_ratings
from handicap.scoring.corrected import PORTSMOUTH_BASE, time_factor
from handicap.scoring.model import Race, Series, System
from handicap.sheets.columns import FINISH_COLUMNS, FLEET_COLUMNS
from handicap.sheets.finishes import SheetSettings
from handicap.sheets.sailwave.series import sail_number_of

COLUMNS = ("sail_number", "suggested", "low", "high", "races", "group")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "sheets", type=Path, nargs="+", metavar="SHEET", help="a row per boat and race, or a .blw"
    )
    parser.add_argument("--fleet", type=Path, help="fleet file, for boats without a rating in the sheet")
    parser.add_argument("--system", choices=("tcf", "py"), default="tcf")
    add_start_argument(parser)
    add_file_arguments(parser)
    parser.set_defaults(run=run)


def run(chosen: argparse.Namespace) -> None:
    tables = Tables(chosen, FINISH_COLUMNS, FLEET_COLUMNS)
    settings = SheetSettings(
        System(chosen.system), boats=load_fleet(chosen.fleet, tables), needs_ratings=False
    )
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
    sailed = sailed_ratings([_heat(race) for race in series.races])
    is_portsmouth = any(race.system is System.PORTSMOUTH for race in series.races)
    return [
        dict(
            zip(
                COLUMNS,
                (sail_number_of(e), *_figures(sailed[e], is_portsmouth), sailed[e].races, sailed[e].group),
                strict=True,
            )
        )
        for e in series.entries
        if e in sailed
    ]


def _heat(race: Race) -> Heat:
    runs = []
    for entry, finish in race.finishes.items():
        if finish.elapsed_s and tells_her_speed(finish.code):
            factor = None if race.system is System.ARRIVAL else time_factor(finish.rating, race.system)
            runs.append(Run(entry, finish.elapsed_s, float(factor) if factor else None))
    return Heat(tuple(runs))


def _figures(sailed: Sailed, is_portsmouth: bool) -> tuple[Decimal, ...]:
    if is_portsmouth:
        return tuple(
            round_half_up(PORTSMOUTH_BASE / f, 0) for f in (sailed.suggested, sailed.high, sailed.low)
        )
    return sailed.suggested, sailed.low, sailed.high
