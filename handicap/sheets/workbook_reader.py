"""Run by workbook.py: reads a workbook from standard input and prints its cells as text, in JSON."""

import io
import json
import re
import sys
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from handicap.scoring.durations import written_duration
from handicap.sheets.grid import cleaned
from handicap.sheets.limits import MEGABYTE, MOST_COLUMNS, MOST_ROWS

MOST_MEMORY = 1500 * MEGABYTE
HALF_SECOND = timedelta(milliseconds=500)


def as_text(cell: object) -> str:
    """As the sheet shows it. A time is stored as a fraction of a day, and so is rarely a whole second."""
    match cell:
        case bool():
            return "yes" if cell else "no"
        case float():
            return f"{Decimal(f'{cell:.12g}'):f}"
        case datetime():
            return (cell + HALF_SECOND).isoformat(" ", "seconds")
        case time():
            return (datetime.combine(date.min, cell) + HALF_SECOND).time().isoformat("seconds")
        case timedelta():
            return written_duration(round(cell.total_seconds()))
        # In an ods file, a duration of a day or more comes through as it is stored.
        case str() if found := re.fullmatch(r"PT([0-9]{1,4})H([0-9]{2})M([0-9]{2}(?:\.[0-9]+)?)S", cell):
            return as_text(timedelta(hours=int(found[1]), minutes=int(found[2]), seconds=float(found[3])))
    return cleaned(str(cell))


def read(content: bytes) -> dict[str, object]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets, rows_so_far = {}, 0
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet or about.visible != SheetVisibleEnum.Visible:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (0, 0)
        rows_so_far += last_row + 1
        if rows_so_far > MOST_ROWS or last_column >= MOST_COLUMNS:
            return {"too_many": "rows" if rows_so_far > MOST_ROWS else "columns"}
        rows = []
        for number, row in enumerate(sheet.to_python(skip_empty_area=False), 1):
            cells = [as_text(cell) if cell != "" else "" for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            rows += [(number, cells)] if cells else []
        sheets[about.name] = rows
    return {"sheets": sheets}


if __name__ == "__main__":
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    json.dump(read(sys.stdin.buffer.read()), sys.stdout)
