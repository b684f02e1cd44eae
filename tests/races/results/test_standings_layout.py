import re

from handicap.club.models import Club
from handicap.toolkit.pdf.report import Column, Report
from races.entries.operations import enter_boats
from races.events.operations import save_fleet
from races.models import Fleet
from tests.reading import pdf_pages
from tests.seasons import event, registered, sail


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


def test_a_fleet_that_fits_on_a_page_is_not_split(admin, client):
    regatta = event(admin, "Regatta", " ".join(f"A{number}" for number in range(28)))
    second = save_fleet(admin, Fleet(event=regatta.event, name="Second", system="arrival"))
    enter_boats(admin, second, [registered(admin, f"B{number}") for number in range(12)])
    regatta.publish(sail(regatta, " ".join(f"B{number}" for number in range(12))))
    first, following, *_races = pdf_pages(client.get(f"/events/{regatta.event.pk}/standings.pdf").content)
    assert (first.count("Boat B"), len(set(re.findall(r"Boat B\d+", following)))) == (0, 12)


def test_the_standings_can_be_printed_without_their_races(admin, client):
    path = event(admin, "Regatta", "A B").event.get_absolute_url()
    assert [
        len(pdf_pages(client.get(path + name).content)) for name in ("standings.pdf", "standings-alone.pdf")
    ] == [2, 1]
