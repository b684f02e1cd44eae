"""`voorgift rate`."""

import argparse
import gc
from pathlib import Path

from handicap.cli.inputs import (
    CommandError,
    Tables,
    add_shared_arguments,
    chosen_current,
    print_warnings,
    printable,
    read_file,
)
from handicap.cli.output import print_csv, print_json, print_table
from handicap.messages import InputError
from handicap.rule.formulas.file import SHIPPED, read_rule, shipped_rule
from handicap.rule.formulas.model import FormulaRule
from handicap.rule.formulas.parsing import parse
from handicap.rule.formulas.working import check_samples
from handicap.sheets.columns import FLEET_COLUMNS
from handicap.sheets.fleet import RatedBoat, RatedFleet, read_fleet
from handicap.sheets.problems import Problem
from handicap.sheets.rule_inputs import read_fleet_under, rule_columns

DEFAULT_RULE = "vreedenburgh"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("fleet", type=Path, metavar="FLEET", help="a table with one row per boat")
    names = ", ".join((DEFAULT_RULE, *SHIPPED))
    parser.add_argument("--rule", default=DEFAULT_RULE, metavar="NAME|FILE", help=f"{names}, or a TOML file")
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


def _own_rule(written: str) -> FormulaRule | None:
    """None for the rule of 1963."""
    if written.lower() == DEFAULT_RULE:
        return None
    if written.lower() in SHIPPED:
        return shipped_rule(written.lower())
    path = Path(written)
    if not path.suffix and not path.exists():
        raise CommandError(
            f'--rule: "{written}" is no file, nor one of: {", ".join((DEFAULT_RULE, *SHIPPED))}.'
        )
    try:
        rule = read_file(path, read_rule)
        check_samples(rule)
    except InputError as error:
        raise CommandError(printable(f"{path}: {error}")) from None
    steps = (*rule.steps, *rule.bands)
    print_warnings(path, [Problem(doubt, where=s.name) for s in steps for doubt in parse(s.formula).doubts])
    return rule


def run(chosen: argparse.Namespace) -> None:
    gc.set_threshold(50_000)  # every row lives to the end, and looking for garbage took an eighth of the time
    rule, current = _own_rule(chosen.rule), chosen_current(chosen)
    columns = rule_columns(rule) if rule else FLEET_COLUMNS
    tables = Tables(chosen, columns)

    def rated(content: bytes) -> RatedFleet:
        table = tables.read(content, columns)
        return read_fleet_under(table, rule, current) if rule else read_fleet(table, current)

    fleet = read_file(chosen.fleet, rated)
    tables.check_columns()
    _warn(chosen.fleet, fleet)
    bands = [band.name for band in rule.bands] if rule else []
    rows = [(boat.sail_number, boat.name, boat.type, boat.tcf, *boat.bands.values()) for boat in fleet.boats]
    if chosen.format == "json":
        listed = [
            {
                "sail_number": b.sail_number,
                "name": b.name,
                "tcf": b.tcf,
                **b.bands,
                "warnings": list(map(str, b.warnings)),
            }
            for b in fleet.boats
        ]
        print_json({"boats": listed})
    elif chosen.format == "csv":
        print_csv(("sail_number", "name", "type", "tcf", *bands), rows)
    else:
        print_table(fleet.title, ("Sail number", "Name", "Type", "TCF", *bands), rows, text_columns=3)
