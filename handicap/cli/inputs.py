"""Options and files that the calculating commands share."""

import argparse
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import TypeVar

from handicap.messages import InputError
from handicap.rule.current import Current, Water, current_factor
from handicap.rule.version import RULE_1963
from handicap.sheets.columns import Columns
from handicap.sheets.layout.headings import Vocabulary
from handicap.sheets.layout.meanings import is_called
from handicap.sheets.limits import MOST_BYTES
from handicap.sheets.numbers import parse_number
from handicap.sheets.problems import Problem, SheetError, grouped
from handicap.sheets.reader import HIDDEN_ROWS, READ, read_table
from handicap.sheets.table import IGNORE, Choices, Table
from handicap.sheets.times import parse_clock
from handicap.sheets.type_names import question_about, type_in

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
    parser.add_argument(
        "--sheet", action="append", default=[], metavar="NAME", help="read only this sheet; may be repeated"
    )
    parser.add_argument(
        "--column",
        type=_pair,
        action="append",
        default=[],
        metavar="HEADING=NAME",
        help='what a column holds, such as "Tijd=elapsed (mm:ss)"; the name "ignore" sets it aside',
    )
    parser.add_argument(
        "--type",
        type=_pair,
        action="append",
        default=[],
        metavar="NAME=TYPE",
        help='as which type of the rule a boat is rated, such as "zeeschouw=schouw"',
    )
    parser.add_argument("--hidden-rows", action="store_true", help="read a workbook's hidden rows too")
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


class Tables:
    """Reads a command's tables as its options say."""

    def __init__(self, chosen: argparse.Namespace, *kinds: Columns) -> None:
        columns = {label: _column_name(name, kinds) for label, name in chosen.column}
        answers = {question_about(name): _type_name(boat_type) for name, boat_type in chosen.type}
        answers |= {HIDDEN_ROWS: READ} if chosen.hidden_rows else {}
        start, fleet_file = vars(chosen).get("start") or "", vars(chosen).get("fleet")
        self.choices = Choices(chosen.sheet, columns, answers, start, has_ratings=bool(fleet_file))
        self._unseen, self._labels = set(columns), dict[str, None]()

    def read(self, content: bytes, columns: Columns, with_sheets: bool = True) -> Table:
        table = read_table(
            content, columns, self.choices if with_sheets else replace(self.choices, sheets=())
        )
        self._unseen -= {label for label in self._unseen if any(is_called(c, label) for c in table.columns)}
        self._labels |= dict.fromkeys(column.label for column in table.columns)
        return table

    def check_columns(self) -> None:
        """A misspelt heading must not pass for a choice that was made."""
        if self._unseen and self._labels:
            labels = printable(", ".join(self._labels))
            raise CommandError(f'--column: no column is called "{min(self._unseen)}". There are: {labels}.')


def _column_name(name: str, kinds: Sequence[Columns]) -> str:
    if name.lower() == IGNORE:
        return IGNORE
    senses = (Vocabulary(columns).sense(name) for columns in kinds)
    if not any(sense.name and not sense.spare for sense in senses):
        names = ", ".join([*kinds[0], IGNORE])
        raise CommandError(f'--column: "{name}" is not the name of a column. The names are: {names}.')
    return name


def _type_name(written: str) -> str:
    if not (name := type_in(RULE_1963, written)):
        raise CommandError(f"--type: {RULE_1963.unknown_type(written)}")
    return name


def read_file(path: Path, reader: Callable[[bytes], Contents]) -> Contents:
    try:
        with path.open("rb") as file:
            return reader(file.read(MOST_BYTES + 1))
    except OSError as error:
        raise CommandError(f"{path}: {error.strerror}.") from None
    except SheetError as error:
        lines = (printable(problem.described(str(path))) for problem in grouped(error.problems, SHOWN_ERRORS))
        raise CommandError("\n".join(lines)) from None


def print_warnings(path: Path, warnings: Iterable[Problem]) -> None:
    for warning in grouped(warnings):
        print("Warning:", printable(warning.described(str(path))), file=sys.stderr)


def printable(text: str) -> str:
    """Keeps a file's control characters from steering the terminal."""
    return (
        text
        if text.isprintable()
        else "".join(character if character.isprintable() else "?" for character in text)
    )


def _pair(text: str) -> tuple[str, str]:
    left, _sign, right = text.rpartition("=")
    if not (left.strip() and right.strip()):
        raise argparse.ArgumentTypeError(f'"{text}" needs a word on each side of "=".')
    return left.strip(), right.strip()


def add_start_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--start", type=_start, metavar="TIME", help="for races without a start")


def _start(text: str) -> str:
    try:
        parse_clock(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return text


def _number(text: str) -> Decimal:
    try:
        return parse_number(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
