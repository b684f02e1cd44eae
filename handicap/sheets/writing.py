"""Tables as CSV and xlsx."""

import csv
import io
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal

from xlsxwriter import Workbook

from handicap.exact import decimals_of
from handicap.right_of_way import in_turn
from handicap.scoring.durations import written_duration
from handicap.sheets.grid import FORMULA_STARTS

Cell = str | int | Decimal | date | time | timedelta | None

LONGEST_SHEET_NAME = 31
COLUMN_WIDTHS = 11, 40
MOST_ROWS_IN_MEMORY = 1000  # a longer workbook passes through temporary files, row by row


@dataclass(frozen=True)
class Sheet:
    name: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def inert(text: str) -> str:
    """A spreadsheet must not take a name for a formula. Our reader drops the apostrophe again."""
    return f"'{text}" if text.lstrip("' \t\r\n").startswith(FORMULA_STARTS) else text


def _as_text(cell: Cell, decimal_sign: str) -> str:
    if isinstance(cell, str):
        return inert(cell)
    if isinstance(cell, timedelta):
        seconds = Decimal(cell // timedelta(milliseconds=1)) / 1000
        return written_duration(seconds).replace(".", decimal_sign)
    if isinstance(cell, Decimal):
        return f"{cell:f}".replace(".", decimal_sign)
    return "" if cell is None else str(cell)


def _csv_text(sheet: Sheet, delimiter: str, decimal_sign: str) -> str:
    text = io.StringIO()
    rows = ([_as_text(cell, decimal_sign) for cell in row] for row in in_turn((sheet.header, *sheet.rows)))
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def dutch_csv(sheet: Sheet) -> bytes:
    """As Dutch Excel expects it: a byte-order mark, semicolons and decimal commas."""
    return _csv_text(sheet, ";", ",").encode("utf-8-sig")


def sailwave_csv(sheet: Sheet) -> bytes:
    """Commas and decimal points, in Sailwave's Windows-1252. Other letters lose their accents."""
    return b"".join(
        letter.encode("cp1252", "ignore")
        or unicodedata.normalize("NFKD", letter).encode("cp1252", "ignore")
        or b"?"
        for letter in _csv_text(sheet, ",", ".").translate(str.maketrans("Łł", "Ll"))
    )


def xlsx(sheets: Sequence[Sheet]) -> bytes:
    content = io.BytesIO()
    is_large = sum(len(sheet.rows) for sheet in sheets) > MOST_ROWS_IN_MEMORY
    with Workbook(content, {"constant_memory" if is_large else "in_memory": True}) as workbook:
        styles = {
            pattern: workbook.add_format({"num_format": pattern})
            for pattern in ("@", "yyyy-mm-dd", "hh:mm:ss", "[h]:mm:ss", *(f"{0:.{n}f}" for n in range(7)))
        }
        for number, sheet in enumerate(sheets, 1):
            name = re.sub(r"[\[\]:*?/\\']", " ", sheet.name)[:LONGEST_SHEET_NAME].strip()
            taken = name.lower() in {other.lower() for other in workbook.sheetnames}
            page = workbook.add_worksheet(
                f"{number} {name}"[:LONGEST_SHEET_NAME] if taken or not name else name
            )
            page.freeze_panes(1, 0)
            bold = workbook.add_format({"bold": True, "bottom": 1})
            for column, heading in enumerate(in_turn(sheet.header)):
                longest = max((len(str(row[column])) for row in sheet.rows), default=0)
                width = min(max(longest + 2, len(heading) + 2, COLUMN_WIDTHS[0]), COLUMN_WIDTHS[1])
                # In a blank template, text cells keep "007" and "15.20.05" as typed.
                page.set_column(column, column, width, None if sheet.rows else styles["@"])
                page.write_string(0, column, heading, bold)
            for line, row in enumerate(in_turn(sheet.rows), 1):
                for column, cell in enumerate(row):
                    if isinstance(cell, str) and cell:
                        page.write_string(line, column, cell, styles["@"])
                    elif isinstance(cell, int | Decimal):
                        page.write_number(
                            line, column, cell, styles[f"{0:.{min(decimals_of(Decimal(cell)), 6)}f}"]
                        )
                    elif cell is not None and cell != "":
                        pattern = {time: "hh:mm:ss", timedelta: "[h]:mm:ss"}.get(type(cell), "yyyy-mm-dd")
                        page.write_datetime(line, column, cell, styles[pattern])
    return content.getvalue()
