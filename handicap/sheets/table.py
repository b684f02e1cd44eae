"""The rows of a file by column name, with the faults found in them."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

from handicap.messages import InputError, Message, say
from handicap.sheets.columns import WRITTEN_ONLY
from handicap.sheets.header import Columns, Vocabulary, locate
from handicap.sheets.problems import Problem, SheetError
from handicap.text import squeezed

Value = TypeVar("Value")

PROGRESS_EVERY = 200
MOST_ERRORS = 200
SAMPLES = 3
_OUR_OWN = Vocabulary(WRITTEN_ONLY)
BLANKS = frozenset({"", "-", "--", "–", "—", "n/a", "na", "n.v.t.", "nvt", "null", "nan", "#n/a", "#n/b"})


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
    header: list[str]
    sheet: str = ""
    sheets: tuple[str, ...] = ()
    headings: dict[str, Heading] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    samples: list[list[str]] = field(default_factory=list)  # the first rows, with every column
    warnings: list[Problem] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)
    on_progress: Callable[[int, int], object] | None = None  # rows done, and in all

    def require(self, *columns: str) -> None:
        missing = [name for name in columns if name not in self.headings]
        if missing:
            messages = (say('The column "%(column)s" is missing.', column=name) for name in missing)
            raise SheetError(*self.errors, *(Problem(message, self.header_row) for message in messages))

    def unit(self, column: str) -> str:
        return self.headings[column].unit if column in self.headings else ""

    def problem(self, message: Message, row_number: int, column: str) -> Problem:
        heading = self.headings.get(column)
        return Problem(message, row_number, heading.written if heading else column)

    def warn(self, message: Message, row_number: int, column: str = "") -> None:
        self.warnings.append(self.problem(message, row_number, column))

    @contextmanager
    def reading(self, row_number: int) -> Iterator[None]:
        if self.on_progress and (row_number - self.header_row) % PROGRESS_EVERY == 0:
            self.on_progress(row_number - self.header_row, self.rows[-1].number - self.header_row)
        try:
            yield
        except InputError as error:
            self.errors.append(self.problem(error.message, row_number, error.field))
            if len(self.errors) >= MOST_ERRORS:
                self.raise_errors()

    def raise_errors(self) -> None:
        if self.errors:
            raise SheetError(*self.errors)


def read_table(
    content: bytes, columns: Columns, sheet: str = "", meanings: Mapping[int, str] | None = None
) -> Table:
    """`meanings` overrides what columns are taken for, by index. Faults are left in the table's `errors`."""
    vocabulary = Vocabulary(columns)
    candidates = locate(content, vocabulary)
    sheets = tuple(candidate.sheet for candidate in candidates if candidate.sheet)
    found = next((candidate for candidate in candidates if candidate.sheet == sheet), candidates[0])
    table = Table(found.header_row, found.header, found.sheet, sheets)
    alike = [candidate.sheet for candidate in candidates if candidate.known == found.known]
    if sheet and sheets and sheet not in sheets:
        table.errors.append(Problem(say("Choose one of these sheets: %(sheets)s.", sheets=", ".join(sheets))))
    elif not sheet and found.known and len(alike) > 1:
        message = say("Several sheets could be meant: %(sheets)s. Choose one.", sheets=", ".join(alike))
        table.errors.append(Problem(message))
    _read_header(table, vocabulary, meanings or {})
    if not table.headings:
        message = say("No header row was found. The columns are: %(names)s.", names=", ".join(columns))
        table.errors.append(Problem(message))
    for number, cells in found.rows():
        if (
            number <= found.header_row
            or cells == found.header
            or (cells[0].startswith("#") and len(cells) == 1)
        ):
            continue
        table.samples += [cells] if len(table.samples) < SAMPLES else []
        if len(cells) > len(found.header) and not found.sheet:
            message = say(
                "This row has more cells than the header. Does a name or a number hold the separator?"
            )
            table.errors += [Problem(message, number)] if len(table.errors) < MOST_ERRORS else []
        else:
            table.rows.append(
                Row(number, {n: cells[h.index] for n, h in table.headings.items() if h.index < len(cells)})
            )
    if not table.rows and not table.errors:
        table.errors.append(Problem(say("There are no rows below the header."), found.header_row))
    return table


def _read_header(table: Table, vocabulary: Vocabulary, meanings: Mapping[int, str]) -> None:
    literal = {squeezed(written) for written in table.header}
    for index, written in enumerate(table.header):
        name, unit = vocabulary.recognise(written)
        # Beside a column "Fleet", one called "Class" is something else.
        if name in ("fleet", "name") and name in literal and squeezed(written) != name:
            name = ""
        name = meanings.get(index, name)
        if name in table.headings:
            message = say('This column means the same as "%(other)s".', other=table.headings[name].written)
            table.errors.append(Problem(message, table.header_row, written))
        elif name:
            table.headings[name] = Heading(index, written, unit)
        elif written and index not in meanings and not _OUR_OWN.recognise(written)[0]:
            table.warnings.append(Problem(say("This column is unknown and was ignored."), None, written))
