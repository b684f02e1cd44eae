"""Finding the header in a file, and reading its rows by column name."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeVar

from handicap.messages import InputError, Message, say
from handicap.sheets.grid import decode, delimiters_of, split_rows
from handicap.sheets.problems import Problem, SheetError
from handicap.text import folded, squeezed

Value = TypeVar("Value")
Columns = Mapping[str, tuple[str, ...]]  # a column's name, and its synonyms

HEADER_WITHIN_ROWS = 30
MOST_ERRORS = 20
BLANKS = frozenset({"", "-", "--", "–", "—", "n/a", "na", "n.v.t.", "nvt", "null", "nan", "#n/a", "#n/b"})
UNITS = frozenset({"m", "m2", "cm", "mm", "ft", "ft2", "sqft", "kg", "s", "sec", "min"})


@dataclass(frozen=True)
class Heading:
    index: int
    written: str
    unit: str


@dataclass(frozen=True)
class Row:
    number: int
    cells: Mapping[str, str]

    def text(self, column: str) -> str:
        cell = self.cells.get(column, "")
        return "" if cell.lower() in BLANKS else cell

    def optional(self, column: str, parse: Callable[[str], Value]) -> Value | None:
        text = self.text(column)
        try:
            return parse(text) if text else None
        except InputError as error:
            error.field = column
            raise

    def required(self, column: str, parse: Callable[[str], Value]) -> Value:
        value = self.optional(column, parse)
        if value is None:
            raise InputError("This cell is empty.", field=column)
        return value


@dataclass
class Table:
    """The rows of a file. It gathers their faults, so that one run names them all."""

    header_row: int
    headings: dict[str, Heading] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)

    def require(self, *columns: str) -> None:
        for column in columns:
            if column not in self.headings:
                message = say('The column "%(column)s" is missing.', column=column)
                self.errors.append(Problem(message, self.header_row))
        self.raise_errors()

    def unit(self, column: str) -> str:
        return self.headings[column].unit if column in self.headings else ""

    def problem(self, message: Message, row_number: int, column: str) -> Problem:
        heading = self.headings.get(column)
        return Problem(message, row_number, heading.written if heading else column)

    def warn(self, message: Message, row_number: int, column: str = "") -> None:
        self.warnings.append(self.problem(message, row_number, column))

    @contextmanager
    def reading(self, row_number: int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.errors.append(self.problem(error.message, row_number, error.field))
            if len(self.errors) >= MOST_ERRORS:
                self.raise_errors()

    def raise_errors(self) -> None:
        if self.errors:
            raise SheetError(*self.errors)


def read_table(content: bytes, columns: Columns) -> Table:
    text = decode(content)
    names = {squeezed(spelling): name for name, others in columns.items() for spelling in (name, *others)}
    delimiter, header_row, header = _find_header(text, names)
    table = Table(header_row)
    _read_header(table, header, names)
    for number, cells in split_rows(text, delimiter):
        if number <= header_row or cells == header or (cells[0].startswith("#") and len(cells) == 1):
            continue
        with table.reading(number):
            if len(cells) > len(header):
                raise InputError(
                    "This row has more cells than the header. Does a name or a number hold the separator?"
                )
            found = {name: cells[h.index] for name, h in table.headings.items() if h.index < len(cells)}
            table.rows.append(Row(number, found))
    table.raise_errors()
    if not table.rows:
        raise SheetError(Problem(say("There are no rows below the header."), header_row))
    return table


def _find_header(text: str, names: Mapping[str, str]) -> tuple[str, int, list[str]]:
    """The early row, under whichever separator, that holds the most known column names."""
    best: tuple[str, int, list[str]] | None = None
    most = 0
    faults: list[Problem] = []
    for delimiter in delimiters_of(text):
        try:
            for number, cells in islice(split_rows(text, delimiter), HEADER_WITHIN_ROWS):
                known = len({_recognise(cell, names)[0] for cell in cells} - {""})
                if known > most:
                    best, most = (delimiter, number, cells), known
        except SheetError as error:
            # A wrong separator can trip over quotes, so this counts only if no other finds a header.
            faults += error.problems
    if best is None:
        if faults:
            raise SheetError(faults[0])
        if not text.strip():
            raise SheetError(Problem(say("The file is empty.")))
        columns = ", ".join(dict.fromkeys(names.values()))
        raise SheetError(Problem(say("No header row was found. The columns are: %(names)s.", names=columns)))
    return best


def _read_header(table: Table, header: list[str], names: Mapping[str, str]) -> None:
    for index, written in enumerate(header):
        name, unit = _recognise(written, names)
        if name in table.headings:
            message = say('This column means the same as "%(other)s".', other=table.headings[name].written)
            table.errors.append(Problem(message, table.header_row, written))
        elif name:
            table.headings[name] = Heading(index, written, unit)
        elif written:
            table.warnings.append(Problem(say("This column is unknown and was ignored."), None, written))


def _recognise(written: str, names: Mapping[str, str]) -> tuple[str, str]:
    """A heading's column name and unit: "Lengte (cm)" gives ("length_m", "cm")."""
    words = folded(written).split()
    unit = words[-1] if len(words) > 1 and words[-1] in UNITS else ""
    bare = [word for word in words[:-1] if word != "in"] if unit else words
    without_brackets = re.sub(r"[(\[].*", "", written)
    for spelling in ("".join(words), "".join(bare), squeezed(without_brackets)):
        if spelling in names:
            return names[spelling], unit
    return "", ""
