"""Options and files that the calculating commands share."""

import argparse
import sys
from collections.abc import Callable, Iterable
from decimal import Decimal
from pathlib import Path
from typing import TypeVar

from handicap.messages import InputError
from handicap.rule.current import Current, Water, current_factor
from handicap.sheets.limits import MOST_BYTES
from handicap.sheets.numbers import parse_number
from handicap.sheets.problems import Problem, SheetError

Contents = TypeVar("Contents")

SHOWN_ERRORS = 20


class CommandError(Exception):
    """Bad input: printed without a traceback."""


def add_shared_arguments(parser: argparse.ArgumentParser) -> None:
    water = parser.add_mutually_exclusive_group()
    water.add_argument(
        "--current-kn", type=_number, metavar="X", help="tidal current in knots; negative is against"
    )
    water.add_argument(
        "--river-kmh", type=_number, metavar="X", help="river current in km/h; negative is against"
    )
    add_file_arguments(parser)


def add_file_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--sheet", default="", metavar="NAME", help="which sheet of a workbook to read")
    parser.add_argument("--format", choices=("table", "json", "csv"), default="table")


def chosen_current(chosen: argparse.Namespace) -> Current | None:
    if chosen.current_kn is not None:
        flag, current = "--current-kn", Current(Water.TIDAL, chosen.current_kn)
    elif chosen.river_kmh is not None:
        flag, current = "--river-kmh", Current(Water.RIVER, chosen.river_kmh)
    else:
        return None
    try:
        current_factor(current)
    except InputError as error:
        hint = " That is --river-kmh." if current.water is Water.TIDAL else ""
        raise CommandError(f"{flag}: {error}{hint}") from None
    return current


def read_file(path: Path, reader: Callable[[bytes], Contents]) -> Contents:
    try:
        with path.open("rb") as file:
            return reader(file.read(MOST_BYTES + 1))
    except OSError as error:
        raise CommandError(f"{path}: {error.strerror}.") from None
    except SheetError as error:
        lines = [printable(problem.described(str(path))) for problem in error.problems[:SHOWN_ERRORS]]
        more = ["... and more."] if len(error.problems) > SHOWN_ERRORS else []
        raise CommandError("\n".join(lines + more)) from None


def print_warnings(path: Path, warnings: Iterable[Problem]) -> None:
    for warning in warnings:
        print("Warning:", printable(warning.described(str(path))), file=sys.stderr)


def printable(text: str) -> str:
    """Keeps a file's control characters from steering the terminal."""
    return (
        text
        if text.isprintable()
        else "".join(character if character.isprintable() else "?" for character in text)
    )


def _number(text: str) -> Decimal:
    try:
        return parse_number(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
