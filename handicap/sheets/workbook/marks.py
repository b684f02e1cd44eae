"""What calamine does not tell of a sheet: hidden rows and columns, error cells, and merges in ods."""

import io
import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile, is_zipfile

import xlrd

from handicap.sheets.limits import MOST_COLUMNS

Cell = tuple[int, int]  # row and column, from 0

# A program that writes formulas need not work them out.
NOT_CALCULATED = "#UNCALCULATED!"
# Most sheets have none of these, and parsing is slow.
_XLSX_MARKS = re.compile(rb"""hidden=["'][1t]|t=["']e["']|[<:]f[ >]|ht=["']0(\.0*)?["']""")


@dataclass
class Marks:
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    errors: dict[Cell, str] = field(default_factory=dict)
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)


def marks_of(content: bytes) -> dict[str, Marks]:
    """By sheet."""
    if not content.startswith(b"PK") or not is_zipfile(io.BytesIO(content)):
        return _xls(content)
    archive = ZipFile(io.BytesIO(content))
    return _ods(archive) if "content.xml" in archive.namelist() else _xlsx(archive)


def _xls(content: bytes) -> dict[str, Marks]:
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, logfile=io.StringIO(), ignore_workbook_corruption=True
    )
    return {
        sheet.name: Marks(
            [range(row, row + 1) for row, about in sheet.rowinfo_map.items() if about.hidden],
            [range(column, column + 1) for column, about in sheet.colinfo_map.items() if about.hidden],
            {
                (row, column): xlrd.error_text_from_code[cell.value]
                for row in range(sheet.nrows)
                for column, cell in enumerate(sheet.row(row))
                if cell.ctype == xlrd.XL_CELL_ERROR
            },
        )
        for sheet in book.sheets()
    }


def _bare(name: str) -> str:
    """Without its namespace, of which each format has several."""
    return name.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {_bare(name): value for name, value in element.items()}


def _xlsx(archive: ZipFile) -> dict[str, Marks]:
    """ECMA-376 part 1, 18.3."""
    parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    if "xl/workbook.xml" not in parts:  # xlsb
        return {}
    relations = fromstring(archive.read(parts["xl/_rels/workbook.xml.rels"]))
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    found = {}
    for sheet in map(_attributes, fromstring(archive.read(parts["xl/workbook.xml"])).iterfind(".//{*}sheet")):
        target = targets.get(sheet.get("id"), "").lower().lstrip("/").removeprefix("xl/")
        part = parts.get(posixpath.normpath(f"xl/{target}"))
        if part and _XLSX_MARKS.search(xml := archive.read(part)):
            found[sheet["name"]] = _xlsx_sheet(xml)
    return found


def _xlsx_sheet(xml: bytes) -> Marks:
    marks, row = Marks(), -1
    for _event, element in iterparse(io.BytesIO(xml)):
        is_hidden = element.get("hidden") in ("1", "true")
        if is_hidden and _bare(element.tag) == "col":
            marks.hidden_columns.append(range(int(element.attrib["min"]) - 1, int(element.attrib["max"])))
        elif element.tag.endswith("}row"):
            row = int(element.get("r", row + 2)) - 1
            if is_hidden or not float(element.get("ht", 1)):
                marks.hidden_rows.append(range(row, row + 1))
            marks.errors |= {(row, column): error for column, error in _xlsx_errors(element)}
            element.clear()
    return marks


def _xlsx_errors(row: Element) -> Iterator[tuple[int, str]]:
    column = -1
    for cell in row:
        letters = reversed(cell.get("r", "").rstrip("0123456789"))
        column = (
            sum((ord(c) - ord("@")) * 26**power for power, c in enumerate(letters)) - 1
            if cell.get("r")
            else column + 1
        )
        parts = {_bare(part.tag): part.text for part in cell}
        if cell.get("t") == "e":
            yield column, parts.get("v") or "#VALUE!"
        elif "f" in parts and not parts.get("v") and cell.get("t") not in ("str", "inlineStr"):
            yield column, NOT_CALCULATED


def _ods(archive: ZipFile) -> dict[str, Marks]:
    """OpenDocument 1.3 part 3, 9.1."""
    found: dict[str, Marks] = defaultdict(Marks)
    marks, row, column = Marks(), 0, 0
    for event, element in iterparse(archive.open("content.xml"), ("start", "end")):
        tag = _bare(element.tag)
        if (event, tag) == ("start", "table"):
            marks, row, column = found[_attributes(element).get("name", "")], 0, 0
        elif event == "end" and tag in ("table-column", "table-row"):
            about = _attributes(element)
            is_hidden = about.get("visibility", "visible") != "visible"
            if tag == "table-column":
                span = range(column, column := column + int(about.get("number-columns-repeated", 1)))
                marks.hidden_columns += [span] if is_hidden else []
            else:
                span = range(row, row := row + int(about.get("number-rows-repeated", 1)))
                marks.hidden_rows += [span] if is_hidden else []
                _ods_cells(element, span, marks)
            element.clear()
    return found


def _ods_cells(cells: Element, rows: range, marks: Marks) -> None:
    column = 0
    for cell in cells:
        about = _attributes(cell)
        columns = range(column, column := column + int(about.get("number-columns-repeated", 1)))
        down, across = (int(about.get(f"number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
        if down or across:
            marks.merged.append(((rows[0], columns[0]), (rows[0] + down, columns[0] + across)))
        # LibreOffice gives the kind twice, under two namespaces.
        if any(_bare(name) == "value-type" and kind == "error" for name, kind in cell.items()):
            error = "".join(cell.itertext()).strip() or "#VALUE!"
            marks.errors |= {(row, at): error for row in rows for at in columns[:MOST_COLUMNS]}
