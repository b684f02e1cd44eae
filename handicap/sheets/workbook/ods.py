"""The marks of an ods file: OpenDocument 1.3 part 3, 9.1 (tables) and 14.1 (annotations)."""

from collections import defaultdict
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from handicap.sheets.limits import MOST_COLUMNS
from handicap.sheets.workbook.marks import Marks, attributes, bare


def marks_by_sheet(archive: ZipFile) -> dict[str, Marks]:
    found: dict[str, Marks] = defaultdict(Marks)
    struck_styles: set[str] = set()
    sheet = _Sheet(Marks(), struck_styles)
    for event, element in iterparse(archive.open("content.xml"), ("start", "end")):
        match event, bare(element.tag):
            case "end", "style" if _is_struck(element):
                struck_styles.add(attributes(element).get("name", ""))
            case "start", "table":
                sheet = _Sheet(found[attributes(element).get("name", "")], struck_styles)
            case "end", "table-column":
                sheet.add_columns(attributes(element))
            case "end", "table-row":
                sheet.add_rows(element)
                element.clear()
    return found


def _is_struck(style: Element) -> bool:
    return any(attributes(part).get("text-line-through-style", "none") != "none" for part in style)


class _Sheet:
    def __init__(self, marks: Marks, struck_styles: set[str]) -> None:
        self.marks, self.struck_styles = marks, struck_styles
        self.row, self.column = 0, 0
        self.column_styles: dict[int, str] = {}

    def add_columns(self, about: dict[str, str]) -> None:
        columns = range(self.column, self.column + int(about.get("number-columns-repeated", 1)))
        self.column = columns.stop
        self.marks.hidden_columns += [columns] if about.get("visibility", "visible") != "visible" else []
        self.column_styles |= dict.fromkeys(columns[:MOST_COLUMNS], about.get("default-cell-style-name", ""))

    def add_rows(self, cells: Element) -> None:
        about, column = attributes(cells), 0
        rows = range(self.row, self.row + int(about.get("number-rows-repeated", 1)))
        self.row = rows.stop
        self.marks.hidden_rows += [rows] if about.get("visibility", "visible") != "visible" else []
        for cell in cells:
            repeats = int(attributes(cell).get("number-columns-repeated", 1))
            self._add_cell(cell, rows, range(column, column := column + repeats))

    def _add_cell(self, cell: Element, rows: range, columns: range) -> None:
        about, marks, first = attributes(cell), self.marks, (rows[0], columns[0])
        down, across = (int(about.get(f"number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
        if down or across:
            marks.merged.append((first, (rows[0] + down, columns[0] + across)))
        # LibreOffice gives the kind twice, under two namespaces.
        if any(bare(name) == "value-type" and kind == "error" for name, kind in cell.items()):
            error = "".join(cell.itertext()).strip() or "#VALUE!"
            marks.errors |= {(row, at): error for row in rows for at in columns[:MOST_COLUMNS]}
        if about.get("style-name", self.column_styles.get(columns[0])) in self.struck_styles:
            marks.struck.add(first)
        if paragraphs := cell.findall("{*}annotation/{*}p"):
            marks.comments[first] = " ".join("".join(each.itertext()) for each in paragraphs)
