import re

import pytest

from races.models import Event
from tests.builders import Regatta
from tests.reading import page_text


@pytest.fixture
def regatta(admin):
    return Regatta.of(admin, {"A": "1.004", "B": "0.784", "C": None})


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
