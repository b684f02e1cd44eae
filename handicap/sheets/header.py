"""Finding the table in a file: its sheet or separator, its header row, and what each heading means."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import islice

from handicap.messages import say
from handicap.sheets.grid import decode, delimiters_of, split_rows
from handicap.sheets.limits import check_size
from handicap.sheets.problems import Problem, SheetError
from handicap.sheets.workbook import is_workbook, read_workbook
from handicap.text import folded, squeezed

Columns = Mapping[str, tuple[str, ...]]  # a column's name, then its Dutch name and other synonyms
RowSource = Callable[[], Iterable[tuple[int, list[str]]]]

HEADER_WITHIN_ROWS = 30
UNITS = frozenset({"m", "m2", "cm", "mm", "ft", "ft2", "sqft", "kg", "s", "sec", "min"})


@dataclass(frozen=True)
class Located:
    rows: RowSource
    header_row: int
    header: list[str]
    known: int  # how many of its headings were recognised
    sheet: str = ""


class Vocabulary:
    def __init__(self, columns: Columns) -> None:
        self.names = {squeezed(word): name for name, others in columns.items() for word in (name, *others)}

    def recognise(self, written: str) -> tuple[str, str]:
        """A heading's column name and unit: "Lengte (cm)" gives ("length_m", "cm")."""
        words = folded(written[:200]).split()
        unit = words[-1] if len(words) > 1 and words[-1] in UNITS else ""
        bare = [word for word in words[:-1] if word != "in"] if unit else words
        without_brackets = re.sub(r"[(\[].*", "", written[:200])
        spellings = ("".join(words), "".join(bare), squeezed(without_brackets))
        return next((self.names[spelling] for spelling in spellings if spelling in self.names), ""), unit


def locate(content: bytes, vocabulary: Vocabulary) -> list[Located]:
    """The tables that the file may hold, likeliest first: one per sheet, or the one of a text file."""
    check_size(len(content))
    faults: list[Problem] = []
    sources: list[tuple[str, RowSource]]
    if is_workbook(content):
        sources = [(name, rows.__iter__) for name, rows in read_workbook(content).items()]
    else:
        text = decode(content)
        sources = [("", partial(split_rows, text, delimiter)) for delimiter in delimiters_of(text)]
    found = []
    for sheet, rows in sources:
        early = []
        try:
            for number, cells in islice(rows(), HEADER_WITHIN_ROWS):
                known = len({vocabulary.recognise(cell)[0] for cell in cells} - {""})
                early.append(Located(rows, number, cells, known, sheet))
        except SheetError as error:
            # A wrong separator can trip over quotes, so this counts only if no other finds a header.
            faults += error.problems
        found += [max(early, key=_likelihood)] if early else []
    found.sort(key=_likelihood, reverse=True)
    if not found or (faults and not found[0].known):
        raise SheetError(faults[0] if faults else Problem(say("The file is empty.")))
    return found if found[0].sheet else found[:1]


def _likelihood(candidate: Located) -> tuple[int, int]:
    return candidate.known, 0 if candidate.known else len(candidate.header)
