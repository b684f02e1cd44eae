"""`voorgift rate`."""

import argparse
import gc
from pathlib import Path

from handicap.cli.inputs import Tables, add_shared_arguments, chosen_current, print_warnings, read_file
from handicap.cli.output import print_csv, print_json, print_table
from handicap.sheets.columns import FLEET_COLUMNS
from handicap.sheets.fleet import RatedBoat, RatedFleet, read_fleet


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("fleet", type=Path, metavar="FLEET", help="a table with one row per boat")
    add_shared_arguments(parser)
    parser.set_defaults(run=run)


def load_fleet(path: Path | None, tables: Tables) -> tuple[RatedBoat, ...]:
    """For the ratings that a finish sheet lacks."""
    if path is None:
        return ()
    fleet = read_file(
        path, lambda content: read_fleet(tables.read(content, FLEET_COLUMNS, with_sheets=False))
    )
    _warn(path, fleet)
    return fleet.boats


def _warn(path: Path, fleet: RatedFleet) -> None:
    own = (boat.row.problem(warning) for boat in fleet.boats for warning in boat.warnings)
    print_warnings(path, [*fleet.warnings, *own])


def run(chosen: argparse.Namespace) -> None:
    gc.set_threshold(50_000)  # every row lives to the end, and looking for garbage took an eighth of the time
    tables, current = Tables(chosen, FLEET_COLUMNS), chosen_current(chosen)
    fleet = read_file(chosen.fleet, lambda content: read_fleet(tables.read(content, FLEET_COLUMNS), current))
    tables.check_columns()
    _warn(chosen.fleet, fleet)
    boats = fleet.boats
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
        print_table(fleet.title, ("Sail number", "Name", "Type", "TCF"), rows, text_columns=3)
