"""The marks of an xlsx file: ECMA-376 part 1, 18.3 (sheets), 18.7 (comments) and 18.8 (styles)."""

import io
import posixpath
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from handicap.sheets.workbook.marks import Cell, Marks, attributes, bare

WORKBOOK = "xl/workbook.xml"
# A program that writes formulas need not work them out.
NOT_CALCULATED = "#UNCALCULATED!"
# Most sheets have none of these, and parsing is slow.
_MARKS = re.compile(rb"""hidden=["'][1t]|t=["']e["']|[<:]f[ >]|ht=["']0(\.0*)?["']""")


class _Package:
    """Programs differ in the case and the slashes of its names."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}

    def read(self, part: str) -> bytes:
        name = self._names.get(part) or self._names.get(part.removeprefix("xl/"))
        return self._archive.read(name) if name else b""

    def find(self, part: str, path: str) -> list[Element]:
        return fromstring(self.read(part) or b"<none/>").findall(path)

    def related(self, part: str, kind: str) -> dict[str, str]:
        """By id."""
        folder, name = posixpath.split(part)
        return {
            link.get("Id", ""): posixpath.normpath(
                posixpath.join(folder, link.get("Target", "").lower().replace("\\", "/"))
            ).lstrip("/")
            for link in self.find(f"{folder}/_rels/{name}.rels", "*")
            if link.get("Type", "").endswith(f"/{kind}")
        }


def marks_by_sheet(archive: ZipFile) -> dict[str, Marks]:
    """An xlsb file has none that are found."""
    package, found = _Package(archive), {}
    parts, struck_styles = package.related(WORKBOOK, "worksheet"), _struck_styles(package)
    for sheet in map(attributes, package.find(WORKBOOK, ".//{*}sheet")):
        part = parts.get(sheet.get("id", ""), "")
        xml = package.read(part)
        marks = _marks(xml, struck_styles) if xml and (struck_styles or _MARKS.search(xml)) else Marks()
        for comments in package.related(part, "comments").values():
            marks.comments |= dict(_comments(package.find(comments, ".//{*}comment")))
        found[sheet["name"]] = marks
    return found


def _struck_styles(package: _Package) -> set[str]:
    strikes = (font.find("{*}strike") for font in package.find("xl/styles.xml", "{*}fonts/*"))
    fonts = {str(i) for i, s in enumerate(strikes) if s is not None and s.get("val") not in ("0", "false")}
    styles = package.find("xl/styles.xml", "{*}cellXfs/*")
    return {str(index) for index, style in enumerate(styles) if style.get("fontId") in fonts}


def _comments(comments: list[Element]) -> Iterator[tuple[Cell, str]]:
    for comment in comments:
        if found := re.match(r"([A-Z]+)([0-9]+)", comment.get("ref", "")):
            text = "".join(run.text or "" for run in comment.iterfind(".//{*}t"))
            yield (int(found[2]) - 1, _column_of(found[1])), text


def _marks(xml: bytes, struck_styles: set[str]) -> Marks:
    marks, row = Marks(), -1
    for _event, element in iterparse(io.BytesIO(xml)):
        is_hidden = element.get("hidden") in ("1", "true")
        if is_hidden and bare(element.tag) == "col":
            marks.hidden_columns.append(range(int(element.attrib["min"]) - 1, int(element.attrib["max"])))
        elif element.tag.endswith("}row"):
            row, column = int(element.get("r", row + 2)) - 1, -1
            if is_hidden or not float(element.get("ht", 1)):
                marks.hidden_rows.append(range(row, row + 1))
            for cell in element:
                column = _column_of(cell.attrib["r"]) if cell.get("r") else column + 1
                if error := _error_in(cell):
                    marks.errors[row, column] = error
                if cell.get("s") in struck_styles:
                    marks.struck.add((row, column))
            element.clear()
    return marks


def _column_of(reference: str) -> int:
    letters = reversed(reference.rstrip("0123456789"))
    return sum((ord(letter) - ord("@")) * 26**power for power, letter in enumerate(letters)) - 1


def _error_in(cell: Element) -> str:
    parts = {bare(part.tag): part.text for part in cell}
    if cell.get("t") == "e":
        return parts.get("v") or "#VALUE!"
    lacks_value = "f" in parts and not parts.get("v") and cell.get("t") not in ("str", "inlineStr")
    return NOT_CALCULATED if lacks_value else ""
