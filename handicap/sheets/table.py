"""The rows of a file by column name, with the faults found in them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from types import TracebackType
from typing import TypeVar

from handicap.messages import InputError, Message, say
from handicap.sheets.columns import ColumnNames
from handicap.sheets.layout.headings import Fit, Vocabulary
from handicap.sheets.problems import Problem, SheetError
from handicap.text import folded, squeezed

Value = TypeVar("Value")

PROGRESS_EVERY = 200
MOST_ERRORS = 200
MOST_SUGGESTIONS = 5
IGNORE = "ignore"
# A missing column, and a known one that the user may choose to take for it.
_STAND_INS = (("length_m", "loa_m"), ("sail_number", "name"))


@dataclass(frozen=True)
class Choices:
    """What the user says about a file."""

    sheets: Sequence[str] = ()
    columns: Mapping[str, str] = field(default_factory=dict)  # a column's name or IGNORE, by its label
    answers: Mapping[str, str] = field(default_factory=dict)  # by the key of a question
    start: str = ""  # for rows that have none
    has_starts: bool = False  # from elsewhere
    has_ratings: bool = False  # from elsewhere
    race_from_title: bool = False  # where the races of an event have to be told apart


@dataclass(frozen=True)
class Question:
    key: str
    text: Message
    options: list[tuple[str, Message]]
    answer: str  # empty while it is open


@dataclass(eq=False)
class Column:
    index: int
    label: str  # its heading, or its letter where that does not tell it apart
    written: str
    values: list[str]
    name: str = ""  # empty if it is not used
    unit: str = ""
    race: str = ""
    fit: Fit = Fit.EXACT
    spare: str = ""
    why_unused: Message | None = None
    part_of: "Column | None" = None

    def set_aside(self, why: Message | None = None) -> None:
        self.name, self.why_unused = "", why


@dataclass(frozen=True, eq=False)
class Origin:
    """What the rows of one block, or of one race in it, have in common."""

    sheet: str
    columns: Mapping[str, Column]


@dataclass(slots=True, eq=False)
class Row:
    number: int
    cells: dict[str, str]
    origin: Origin

    @property
    def place(self) -> str:
        return f"{self.number} ({self.origin.sheet})" if self.origin.sheet else str(self.number)

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def has(self, column: str) -> bool:
        """The column, even if her cell is empty."""
        return column in self.cells

    def unit(self, column: str) -> str:
        found = self.origin.columns.get(column)
        return found.unit if found else ""

    def optional(self, column: str, parse: Callable[[str], Value]) -> Value | None:
        text = self.cells.get(column)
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

    def problem(self, message: Message, column: str = "", option: str = "") -> Problem:
        found = self.origin.columns.get(column)
        label = found.label if found else column
        return Problem(message, self.number, label, sheet=self.origin.sheet, option=option)


@dataclass
class Table:
    """It gathers the faults of its rows, so that one run names them all."""

    vocabulary: Vocabulary
    choices: Choices
    title: str = ""
    race_and_day: dict[str, str] = field(default_factory=dict)  # as the title has them, taken or not
    header_row: int | None = None
    sheets: dict[str, bool] = field(default_factory=dict)  # of a workbook: whether each was read
    columns: list[Column] = field(default_factory=list)  # of all blocks
    names: set[str] = field(default_factory=set)  # of the columns that any row has
    rows: list[Row] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    unused: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)
    faulty: set[Row] = field(default_factory=set)  # refused while the file was read
    on_progress: Callable[[int, int], object] | None = None  # rows done, and in all

    @property
    def remarks(self) -> tuple[Problem, ...]:
        return *self.warnings, *self.unused

    def require(self, *names: str) -> None:
        if missing := [name for name in names if name not in self.names]:
            raise SheetError(*self.errors, *(problem for name in missing for problem in self.missing(name)))

    def missing(self, name: str) -> Iterator[Problem]:
        yield Problem(
            say('The column "%(column)s" is missing.', column=ColumnNames((name,))), self.header_row
        )
        yield from self.suggestions(name)

    def suggestions(self, *names: str) -> list[Problem]:
        """The columns that might be this one: those with a similar heading, or else all that are not used."""
        spellings = [spelling for name in names for spelling in self.vocabulary.spellings(name)]
        spare = {
            column.label: column
            for column in self.columns
            if not column.part_of and column.fit is not Fit.CHOSEN and any(column.values)
            if not column.name or (*names, column.name) in _STAND_INS
        }
        similar = [
            label
            for label, column in spare.items()
            if get_close_matches(squeezed(column.written), spellings, cutoff=0.75)
            or not set(folded(column.written).split()).isdisjoint(spellings)
        ]
        message = say('This column was not read as "%(column)s". Is it that?', column=ColumnNames(names))
        if names == ("length_m",) and "loa_m" in self.names:
            message = say("The rule needs the length on the waterline, which this column is not known to be.")
        return [
            Problem(message, None, label, option=" or ".join(f'--column "{label}={name}"' for name in names))
            for label in (similar or [label for label, column in spare.items() if not column.why_unused])[
                :MOST_SUGGESTIONS
            ]
        ]

    def pass_over(self, why: Message, *names: str) -> None:
        """For columns that are known, but of no use to this import."""
        labels = dict.fromkeys(column.label for column in self.columns if column.name in names)
        self.unused += (Problem(why, None, label) for label in labels)

    def ask(self, key: str, text: Message, options: list[tuple[str, Message]], usual: str = "") -> str:
        """The user's answer, or else the usual one."""
        given = self.choices.answers.get(key, "")
        answer = given if any(given == value for value, _label in options) else usual
        if all(question.key != key for question in self.questions):
            self.questions.append(Question(key, text, options, answer))
        return answer

    def warn(self, message: Message, row: Row, column: str = "", option: str = "") -> None:
        self.warnings.append(row.problem(message, column, option))

    def refuse(self, problem: Problem) -> None:
        self.errors += [problem] if len(self.errors) < MOST_ERRORS else []

    def each_row(self) -> Iterator[Row]:
        for done, row in enumerate(self.rows):
            if self.on_progress and done % PROGRESS_EVERY == 0:
                self.on_progress(done, len(self.rows))
            if row not in self.faulty:
                yield row

    def reading(self, row: Row) -> "_Reading":
        return _Reading(self, row)

    def raise_errors(self) -> None:
        if self.errors:
            raise SheetError(*self.errors)


@dataclass(slots=True)
class _Reading:
    """Notes a refusal with its row, and carries on. As a generator it took a tenth of the time of `rate`."""

    table: Table
    row: Row

    def __enter__(self) -> None:
        pass

    def __exit__(self, _kind: object, error: BaseException | None, _trace: TracebackType | None) -> bool:
        if not isinstance(error, InputError):
            return False
        self.table.refuse(self.row.problem(error.message, error.field))
        if len(self.table.errors) >= MOST_ERRORS:
            self.table.raise_errors()
        return True
