"""Run by opening.py: reads a workbook from standard input and prints its cells as text, in JSON."""

import io
import re
import sys
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from zipfile import ZipFile, is_zipfile

import msgspec
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from handicap.scoring.durations import written_duration
from handicap.sheets.grid import Line, Page, cleaned
from handicap.sheets.limits import MEGABYTE, MOST_COLUMNS, MOST_ROWS
from handicap.sheets.workbook import ods, xls, xlsx
from handicap.sheets.workbook.marks import Marks

MOST_MEMORY = 1500 * MEGABYTE
HALF_A_HUNDREDTH = timedelta(milliseconds=5)


@lru_cache(maxsize=2**16, typed=True)
def as_text(cell: object) -> str:
    """As the sheet shows it. A time is stored as a fraction of a day, and so is rarely a whole second."""
    match cell:
        case bool():
            return "yes" if cell else "no"
        case float():
            return f"{Decimal(f'{cell:.12g}'):f}"
        case datetime():
            written = (cell + HALF_A_HUNDREDTH).isoformat(" ", "milliseconds")
            return written[:-1].removesuffix(".00")
        case time():
            return as_text(datetime.combine(date.min, cell)).partition(" ")[2]
        case timedelta():
            return written_duration(Decimal(f"{cell.total_seconds():.2f}")).removesuffix(".00")
        # In an ods file, a duration of a day or more comes through as it is stored.
        case str() if found := re.fullmatch(r"PT([0-9]{1,4})H([0-9]{2})M([0-9]{2}(?:\.[0-9]+)?)S", cell):
            return as_text(timedelta(hours=int(found[1]), minutes=int(found[2]), seconds=float(found[3])))
    return cleaned(str(cell))


def read(content: bytes) -> list[Page] | str:
    """Or what there are too many of."""
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    marks, pages, rows_so_far = _marks_by_sheet(content), [], 0
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet, own = workbook.get_sheet_by_name(about.name), marks.get(about.name, Marks())
        is_hidden = about.visible != SheetVisibleEnum.Visible
        last_row, last_column = sheet.end or (0, 0)
        if rows_so_far + last_row >= MOST_ROWS or last_column >= MOST_COLUMNS:
            if is_hidden:
                continue
            return "columns" if last_column >= MOST_COLUMNS else "rows"
        rows_so_far += 0 if is_hidden else last_row + 1
        lines = [(number, cells) for number, cells in enumerate(_cells(sheet, own), 1) if any(cells)]
        hidden_rows = {row + 1 for span in own.hidden_rows for row in span[: last_row + 1]}
        hidden_columns = {column for span in own.hidden_columns for column in span[: last_column + 1]}
        comments = [(row + 1, cleaned(text)) for (row, _column), text in sorted(own.comments.items())]
        page = Page(about.name, lines, is_hidden, hidden_rows, hidden_columns, _struck(lines, own), comments)
        pages += [page] if lines else []
    return pages


def _marks_by_sheet(content: bytes) -> dict[str, Marks]:
    if not content.startswith(b"PK") or not is_zipfile(io.BytesIO(content)):
        return xls.marks_by_sheet(content)
    archive = ZipFile(io.BytesIO(content))
    return (
        ods.marks_by_sheet(archive) if "content.xml" in archive.namelist() else xlsx.marks_by_sheet(archive)
    )


def _struck(lines: list[Line], marks: Marks) -> dict[int, str]:
    found: dict[int, str] = {}
    for number, cells in lines if marks.struck else ():
        for column, text in enumerate(cells):
            if text and (number - 1, column) in marks.struck:
                found.setdefault(number, text)
    return found


def _cells(sheet: CalamineSheet, marks: Marks) -> list[list[str]]:
    """An error cell holds its error. A merged cell holds its text in every row that has more."""
    rows = [list(map(as_text, row)) for row in sheet.to_python(skip_empty_area=False)]
    for (row, column), error in marks.errors.items():
        if row < MOST_ROWS and column < MOST_COLUMNS:
            rows += ([] for _ in range(row + 1 - len(rows)))
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = error
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or marks.merged:
        if top < len(rows) and left < len(rows[top]):
            text = rows[top][left]
            for cells in filter(any, rows[top : bottom + 1]):
                cells[left : right + 1] = [cell or text for cell in cells[left : right + 1]]
    for cells in rows:
        while cells and not cells[-1]:
            cells.pop()
    return rows


if __name__ == "__main__":
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    sys.stdout.buffer.write(msgspec.json.encode(read(sys.stdin.buffer.read())))
