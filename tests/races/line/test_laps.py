"""Lap taps, from one phone or two and in any order."""

from uuid import uuid4

import pytest

from races.models import Finish
from races.starts.operations import resail, set_course
from tests.builders import at
from tests.forms import submit
from tests.races.devices import Device, seconds
from tests.reading import page_text


@pytest.fixture
def race(admin, regatta):
    race = regatta.race()
    set_course(admin, race.starts.get(), {"counts_laps": True})
    return race


@pytest.fixture
def one(client, regatta, race, committee):
    return Device(client, regatta, race, committee, "ONE")


@pytest.fixture
def two(client, regatta, race, admin):
    return Device(client, regatta, race, admin, "TWO")


def lap(device, clock, boat="A"):
    return device.do("lap", boat, time=seconds(clock))


def laps():
    return {finish.entry.boat.sail_number: finish.laps for finish in Finish.results()}


def test_her_finish_ends_the_last_lap(one, regatta, race):
    for clock, boat in (("14:20:00", "A"), ("14:25:00", "B"), ("14:40:00", "A")):
        lap(one, clock, boat)
    one.tap("B", "14:50:00")
    one.tap("A", "15:00:00")
    assert laps() == {"A": 3, "B": 2}
    assert regatta.results(race) == {"A": (3614, 2, 2), "B": (3528, 1, 1)}  # 3000 × 3 / 2 × 0.784


def test_one_crossing_counts_once_however_it_is_tapped_or_delivered(one, two, regatta):
    repeated = {
        "id": str(uuid4()),
        "kind": "lap",
        "entry": regatta.entry("A").pk,
        "time": seconds("14:20:00"),
    }
    one.deliver(repeated, repeated)
    lap(two, "14:20:04")
    lap(two, "14:39:57")
    one.tap("A", "14:40:00")
    assert laps() == {"A": 2}
    one.do("undo", tap=repeated["id"])
    assert laps() == {"A": 2}  # the other phone saw it too


def test_laps_that_arrive_after_her_finish_count_and_can_be_undone(one, two):
    finish = one.tap("A", "15:00:00")
    lap(two, "14:20:00")
    second = lap(two, "14:40:00")
    assert laps() == {"A": 3}
    one.do("undo", tap=second)
    assert laps() == {"A": 2}
    one.do("name", "B", tap=finish)
    assert laps() == {"B": 1}


def test_a_resail_begins_without_laps(admin, one, race):
    lap(one, "14:20:00")
    resail(admin, race.starts.get(), at("15:00"))
    lap(one, "14:40:00")
    lap(one, "15:20:00")
    one.tap("A", "15:40:00", attempt=2)
    assert laps() == {"A": 2}


def test_the_desk_takes_the_count_of_the_line_and_has_the_last_word(staff, one, regatta, race):
    lap(one, "14:20:00")
    submit(staff, f"/races/{race.pk}/finishes/", boat="A", finish="150000")
    assert laps() == {"A": 2}
    submit(staff, f"/races/{race.pk}/finishes/{regatta.entry('A').pk}/", laps="4")
    lap(one, "14:40:00")
    review = page_text(staff.get(f"/events/{race.event_id}/publish/?race={race.pk}"))
    assert (laps(), "is 4, but the finish line counted 3" in review) == ({"A": 4}, True)


def test_finishes_without_any_lap_tap_are_queried(staff, one, race):
    one.tap("A", "15:00:00")
    assert "Were the laps counted?" in page_text(
        staff.get(f"/events/{race.event_id}/publish/?race={race.pk}")
    )
