"""From the bytes of a text file to rows of cells, whatever saved it."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field

from handicap.messages import say
from handicap.sheets.limits import MOST_COLUMNS, MOST_ROWS, too_many_columns, too_many_rows
from handicap.sheets.problems import Problem, SheetError

FORMULA_STARTS = ("=", "+", "-", "@")
DELIMITERS = (",", ";", "\t", "|")
DITTO = "〃"

Line = tuple[int, list[str]]  # a row that holds something, with its number as a spreadsheet shows it

# UTF-32 first: its little-endian mark begins like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Damaged UTF-8, or another alphabet's code page, read as Windows-1252.
_GARBLED = re.compile(r"[ÂÃÅ][\xa0-\xbf]|[^\x00-\x7f\xa0]{4}")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a\0"))


@dataclass(frozen=True)
class Page:
    """A sheet of a workbook, or all of a text file."""

    name: str
    lines: list[Line]
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)  # from 0
    struck: dict[int, str] = field(default_factory=dict)  # by row, its first cell that is struck through
    comments: list[tuple[int, str]] = field(default_factory=list)  # with their rows


def decode(content: bytes) -> str:
    for encoding in _likely_encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding == "cp1252" and (garbled := _GARBLED.search(text)):
            message = say("The letters in this row are garbled. Save the file as CSV (UTF-8).")
            raise SheetError(Problem(message, text.count("\n", 0, garbled.start()) + 1))
        if "\0" not in text:
            return text.removeprefix("\ufeff")
    raise SheetError(Problem(say("This file cannot be read. Save it as CSV (UTF-8), xlsx, xls or ods.")))


def _likely_encodings(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return (encoding,)
    start = content[:200]
    if start.count(0) > len(start) // 3:
        return ("utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be",)
    return ("utf-8", "cp1252")


def delimiters_of(text: str) -> tuple[str, ...]:
    """The one that Excel's "sep=" line names, or else all that are in use."""
    declared = re.match(r'"?sep=([^\r\n"])"?[\r\n]', text, re.IGNORECASE)
    return (declared[1],) if declared else DELIMITERS


def split_rows(text: str, delimiter: str) -> Iterator[Line]:
    """Empty cells at the end stay: they show how wide the table was saved."""
    if text.count("\n") > MOST_ROWS:
        raise too_many_rows()
    lines = io.StringIO(_without_bare_dittos(text, delimiter), newline="")
    number = 0
    try:
        for number, cells in enumerate(csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1):
            if number > MOST_ROWS:
                raise too_many_rows()
            if len(cells) > MOST_COLUMNS:
                if any(map(cleaned, cells[MOST_COLUMNS:])):
                    raise too_many_columns()
                del cells[MOST_COLUMNS:]
            if _needs_cleaning("|".join(cells)):
                if any(("\n" in cell or "\r" in cell) and cell.count(delimiter) > 1 for cell in cells):
                    raise csv.Error
                cells = list(map(cleaned, cells))
            if any(cells):
                yield number, cells
        return
    except csv.Error:
        message = say("A cell runs on over the next rows. Is a quotation mark left open?")
    raise SheetError(Problem(message, number))


def _needs_cleaning(row: str) -> bool:
    is_plain = row.isascii() and row.isprintable() and row == row.strip()
    return not is_plain or "  " in row or " |" in row or "| " in row or "'" in row or '"' in row


def _without_bare_dittos(text: str, delimiter: str) -> str:
    """A typed or pasted ditto mark is a lone quotation mark, which CSV takes for the start of a text."""
    ends = re.escape(delimiter) + r"\r\n"
    lone = rf'"(?![^{ends}])(?![^"]*[^"{ends}](?:"")*"(?![^{ends}]))'
    cell = re.compile(rf'(?<![^{ends}])(?:({lone})|"(?:[^"]++|"")*+")')
    return cell.sub(lambda found: DITTO if found[1] else found[0], text) if '"' in text else text


def cleaned(cell: str) -> str:
    # ="007" and '=1 are how a spreadsheet is told to keep a cell as text.
    if cell.startswith('="') and cell.endswith('"'):
        cell = cell[2:-1]
    elif cell.startswith("'") and cell.lstrip("'").startswith(FORMULA_STARTS):
        cell = cell[1:]
    if not (cell.isascii() and cell.isprintable()):
        cell = unicodedata.normalize("NFC", cell).translate(_INVISIBLE)
    return " ".join(cell.split())
