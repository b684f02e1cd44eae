import pytest

from tests.builders import Regatta
from tests.reading import page_text, pdf_text


@pytest.fixture
def regatta(admin):
    return Regatta.of(admin, {"A": "1.004", "B": "0.784", "C": None})


def test_the_paper_fallback_lists_the_boats_and_has_lines_to_fill(regatta, staff):
    race = regatta.race()
    entries = pdf_text(staff.get(f"/races/{race.pk}/entries.pdf").content)
    assert "Start at 14:00:00" in entries
    assert "A Boat A 1.004 B Boat B 0.784 C Boat C No rating" in entries
    sheet = pdf_text(staff.get(f"/races/{race.pk}/finish-sheet.pdf").content)
    assert "Sail number Hour Minute Second Code Note 1 2 3" in sheet


def test_a_pursuit_race_prints_start_times_and_the_first_home_wins(regatta, client):
    race = regatta.race(method="pursuit", pursuit_minutes=90)
    # 5400 × (1 − 0.784 / 1.004) = 1183.3 s.
    assert "14:00:00 0:00:00 B Boat B 0.784 14:19:43 0:19:43 A Boat A 1.004" in pdf_text(
        client.get(f"/races/{race.pk}/start-times.pdf").content
    )
    assert "A Boat A 0:19:43 14:19:43" in page_text(client.get(race.get_absolute_url()))
    regatta.finish(race, {"A": "15:30:00", "B": "15:30:01"})
    assert regatta.results(race)["A"][1] == 1
