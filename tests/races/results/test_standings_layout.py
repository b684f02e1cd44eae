import re

from handicap.club.models import Club
from handicap.toolkit.pdf.report import Column, Report
from tests.reading import pdf_pages


def test_no_table_leaves_one_or_two_boats_on_a_page_of_their_own(admin):
    last_pages = set()
    for boats in (*range(34, 48), *range(78, 92)):
        report = Report(Club.current(), "Standings")
        report.heading("Open")
        report.table([Column("Name", 1)], [[f"Boat-{number}"] for number in range(boats)])
        on_each = [len(re.findall("Boat-", page)) for page in pdf_pages(report.render())]
        assert sum(on_each) == boats
        last_pages.add(on_each[-1])
    assert min(last_pages) == 3
