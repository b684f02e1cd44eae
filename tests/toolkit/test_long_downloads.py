"""Long PDFs and workbooks are made in pieces, and must still hold every row once."""

import io
import re
from datetime import datetime
from decimal import Decimal

import openpyxl
import pytest

from handicap.club.models import Club
from handicap.sheets.workbook.opening import read_workbook
from handicap.sheets.writing import Sheet, xlsx
from handicap.toolkit.pdf.report import Column, Report
from tests.reading import pdf_pages


@pytest.mark.parametrize("notes_above", [0, 43, 45, 47])
@pytest.mark.parametrize("count", [60, 61, 250])
def test_a_long_table_has_each_row_once_and_its_headings_on_every_page(count, notes_above):
    report = Report(Club(name="Made up"), "List")
    for _ in range(notes_above):  # so that the table can start at the very foot of a page
        report.note("A note")
    rows = [(f"R{n}", "a name that wraps " * (12 if n % 7 == 0 else 1)) for n in range(count)]
    report.table([Column("Sail no.", 1), Column("Name", 4)], rows)
    report.note("The end")
    pages = pdf_pages(report.render())
    assert re.findall(r"R\d+", " ".join(pages)) == [row[0] for row in rows]
    assert [page.count("Sail no.") for page in pages] == [bool(re.search(r"R\d", page)) for page in pages]
    assert "The end" in pages[-1]


def test_a_long_workbook_reads_like_a_short_one():
    row = ["007", "=1+1", "<r>&</r>", "Skûtsje", Decimal("0.891"), None, datetime(2025, 6, 1)]
    header = list("ABCDEFG")
    content = xlsx([Sheet("Long", header, [row] * 1500), Sheet("Short", header, [row])])
    workbook = openpyxl.load_workbook(io.BytesIO(content))
    expected = ("007", "=1+1", "<r>&</r>", "Skûtsje", 0.891, None, datetime(2025, 6, 1))
    assert list(workbook["Long"].values) == [tuple(header), *[expected] * 1500]
    assert list(workbook["Short"].values) == [tuple(header), expected]
    assert workbook["Long"]["B2"].data_type == "s"
    assert {page.name: page.lines[:2] for page in read_workbook(content)}["Long"] == (
        read_workbook(xlsx([Sheet("Long", header, [row])]))[0].lines
    )
