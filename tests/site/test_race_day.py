"""Paper, pursuit starts, the split into fleets, plots and the clubhouse screen."""

import re

import pytest

from races.models import Event, Fleet
from tests.builders import Regatta, at
from tests.reading import page_text, pdf_text
from tests.site.forms import submit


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


def test_a_suggested_split_moves_the_boats_and_keeps_the_start_times(admin, staff):
    regatta = Regatta.of(admin, {f"S {n}": "0.846" for n in range(4)} | {f"L {n}": "1.079" for n in range(4)})
    race = regatta.race()
    submit(staff, f"/events/{regatta.event.pk}/split/")
    fleets = {
        fleet.name: {entry.boat.sail_number[0] for entry in fleet.entries.all()}
        for fleet in Fleet.objects.all()
    }
    assert fleets == {"Round yacht 4.70–4.70 m": {"S"}, "Round yacht 11.40–11.40 m": {"L"}}
    assert [start.at for start in race.starts.all()] == [at("14:00")] * 2
    regatta.finish(race, {"S 1": "15:00:00"})
    assert "has results already" in page_text(submit(staff, f"/events/{regatta.event.pk}/split/"))


def test_the_plots_place_gaps_and_ranks(admin, client):
    regatta = Regatta.of(admin, dict.fromkeys("ABC", "1.004"))
    first = regatta.sail({"A": "15:00:00", "B": "15:04:10", "C": "15:16:40"})
    regatta.publish(first, regatta.sail({"A": "DNF", "B": "15:00:00", "C": "15:01:00"}))
    # Gaps of 251 and 1004 s: B lies a quarter of the way from 5% to 94%.
    marks = re.findall(r'<circle cx="([\d.]+)%"', client.get(first.get_absolute_url()).content.decode())
    assert list(map(float, marks)) == pytest.approx([5, 27.25, 94], abs=0.06)
    ranks = re.findall(
        r"<title>(\w) Boat \w: ([\d, ]+)", client.get(regatta.event.get_absolute_url()).content.decode()
    )
    assert ranks == [("B", "2, 1"), ("A", "1, 2"), ("C", "3, 3")]


def test_the_clubhouse_screen_shows_only_what_sailors_may_see(regatta, staff):
    regatta.sail({"A": "15:00:00"})
    screen = f"/events/{regatta.event.pk}/screen/"
    assert "1 Boat A A 1:00:14" in page_text(staff.get(screen))
    Event.objects.update(live_results=False)
    assert "Boat A" not in page_text(staff.get(screen))
