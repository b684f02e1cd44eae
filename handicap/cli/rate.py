"""`voorgift rate`."""

import argparse
from pathlib import Path

from handicap.cli.inputs import add_shared_arguments, chosen_current, print_warnings, read_file
from handicap.cli.output import print_csv, print_json, print_table
from handicap.rule.current import Current
from handicap.sheets.columns import FLEET_COLUMNS
from handicap.sheets.fleet import RatedBoat, read_fleet
from handicap.sheets.problems import Problem
from handicap.sheets.table import read_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("fleet", type=Path, metavar="FLEET", help="a table with one row per boat")
    add_shared_arguments(parser)
    parser.set_defaults(run=run)


def load_fleet(path: Path, sheet: str = "", current: Current | None = None) -> tuple[RatedBoat, ...]:
    fleet = read_file(path, lambda content: read_fleet(read_table(content, FLEET_COLUMNS, sheet), current))
    print_warnings(path, fleet.warnings)
    print_warnings(path, (Problem(warning, boat.row) for boat in fleet.boats for warning in boat.warnings))
    return fleet.boats


def run(chosen: argparse.Namespace) -> None:
    boats = load_fleet(chosen.fleet, chosen.sheet, chosen_current(chosen))
    rows = [(boat.sail_number, boat.name, boat.type, boat.tcf) for boat in boats]
    if chosen.format == "json":
        listed = [
            {
                "sail_number": b.sail_number,
                "name": b.name,
                "tcf": b.tcf,
                "warnings": list(map(str, b.warnings)),
            }
            for b in boats
        ]
        print_json({"boats": listed})
    elif chosen.format == "csv":
        print_csv(("sail_number", "name", "type", "tcf"), rows)
    else:
        print_table("", ("Sail number", "Name", "Type", "TCF"), rows, text_columns=3)
