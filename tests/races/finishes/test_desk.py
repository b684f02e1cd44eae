"""Typing a finish sheet."""

from datetime import date

import pytest

from races.events.operations import save_fleet
from races.models import Finish, Fleet
from tests.builders import Regatta, at
from tests.built_once import built_once
from tests.forms import submit
from tests.reading import page_text


@built_once
def regatta(admin):
    return Regatta.of(admin, {"VB 250": "1.004", "VA 250": "1.004", "RE 7": "0.784"})


@pytest.fixture
def race(regatta):
    return regatta.race()


@pytest.fixture
def sheet(race):
    return f"/races/{race.pk}/finishes/"


def recorded():
    return {f.entry.boat.sail_number: (f.finished_at, f.code) for f in Finish.results()}


@pytest.mark.parametrize(
    ("boat", "finish"),
    [("re7", "152005"), ("7", "15.20.05"), ("7 RE", "15:20:05"), ("boat re 7", "3:20:05 pm")],
)
def test_a_line_is_saved_in_any_usual_spelling(staff, sheet, boat, finish):
    assert "Saved: RE 7 Boat RE 7, 15:20:05" in page_text(submit(staff, sheet, boat=boat, finish=finish))
    assert recorded() == {"RE 7": (at("15:20:05"), "")}


@pytest.mark.parametrize(
    ("boat", "finish", "cause"),
    [
        ("7", "19.57.66", "go up to 59"),
        ("7", "13:59:00", "not after the start"),
        ("7", "1:20:05", "Is that right?"),
        ("7", "1520", "has no seconds"),
        ("7", "SCP", "needs a finish time"),
        ("8", "152005", 'No boat "8" is entered'),
        ("250", "152005", "More than one boat fits"),
    ],
)
def test_a_slip_is_not_saved_and_stays_in_the_form(staff, sheet, boat, finish, cause):
    response = submit(staff, sheet, boat=boat, finish=finish)
    assert cause in page_text(response)
    assert f'value="{finish}"' in response.content.decode()
    assert recorded() == {}


def test_an_implausible_time_is_saved_only_once_confirmed(staff, regatta, race, sheet):
    regatta.finish(race, {"VB 250": "15:00:00", "VA 250": "15:02:00"})
    asked = submit(staff, sheet, boat="7", finish="162000")
    # The middle corrected time is 3720 × 1.004, which at 0.784 is 4764 s.
    assert "She sailed 2:20:00 where the others suggest 1:19:24" in page_text(asked)
    asked_again = submit(staff, asked, finish="162001")
    assert "RE 7" not in recorded()
    submit(staff, asked_again)
    assert recorded()["RE 7"] == (at("16:20:01"), "")


def test_two_boats_with_one_number_are_told_apart(admin, staff, regatta, race, sheet):
    large = save_fleet(admin, Fleet(event=regatta.event, name="Large"))
    regatta.enter({"RE 7": "1.079"}, large)
    asked = submit(staff, sheet, boat="RE 7", finish="DNF")
    submit(staff, asked, chosen=large.entries.get().pk)
    assert Finish.results().get().entry.fleet == large


def test_replacing_a_time_is_asked_and_a_code_keeps_it(staff, sheet):
    submit(staff, sheet, boat="7", finish="152005")
    asked = submit(staff, sheet, boat="7", finish="dsq")
    assert "already has 15:20:05. This makes it 15:20:05 DSQ" in page_text(asked)
    submit(staff, asked)
    assert recorded() == {"RE 7": (at("15:20:05"), "DSQ")}


def test_a_form_that_was_open_does_not_overwrite_unseen(staff, regatta, race, sheet):
    form = staff.get(f"{sheet}{regatta.entry('RE 7').pk}/")
    regatta.finish(race, {"RE 7": "15:20:05"})
    refused = submit(staff, form, finish="152100")
    assert 'changed to "15:20:05". You have "152100"' in page_text(refused)
    submit(staff, refused)
    assert recorded()["RE 7"][0] == at("15:21:00")


def test_redress_asks_for_its_points(staff, regatta, race, sheet):
    submit(staff, submit(staff, sheet, boat="7", finish="RDG"), points="2,5")
    assert str(regatta.results(race)["RE 7"][2]) == "2.5"


def test_a_night_race_across_the_clock_change(staff, regatta):
    race = regatta.race("22:00", date(2025, 10, 25))
    submit(staff, f"/races/{race.pk}/finishes/", boat="7", finish="040000")
    assert regatta.results(race)["RE 7"][0] == 19757  # seven hours × 0.784 = 19756.8
    assert (
        'value="04:00:00 +1"'
        in staff.get(f"/races/{race.pk}/finishes/{regatta.entry('RE 7').pk}/").content.decode()
    )
