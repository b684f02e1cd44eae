"""The last boat finishes at 15:03:00, so two hours end at 17:03:00."""

from datetime import date, timedelta

import pytest

from races.finishes.operations import close_race, record_finish
from races.models.recorded import Recorded
from races.starts.operations import resail
from tests.builders import RACE_DAY, at
from tests.forms import submit, values_on
from tests.races.hearings.cases import IN_ORDER, board, own_page, send
from tests.reading import page_text

NEXT_DAY = RACE_DAY + timedelta(days=1)


def race_page(client, race):
    return page_text(client.get(race.get_absolute_url()))


@pytest.mark.parametrize(("time", "mark"), [("17:03:00.9", "In time"), ("17:03:01", "Late by 0:00:01")])
def test_the_last_second_is_in_time_and_a_later_one_is_received_as_late(race, client, set_clock, time, mark):
    set_clock(time)
    assert mark in own_page(client, send(client, race))


def test_a_scoring_inquiry_has_no_limit(race, client):
    text = own_page(client, send(client, race, kind="inquiry"))
    assert "Late" not in text and "limit" not in text


def test_a_final_race_stops_showing_its_limit_but_still_takes_a_protest(regatta, race, client, set_clock):
    regatta.publish(race)
    set_clock("17:00:00")
    assert "Protest time limit" in race_page(client, race)
    set_clock("17:04:00", RACE_DAY + timedelta(days=3))
    assert "Protest time limit" not in race_page(client, race)
    assert "Late by 3 days" in own_page(client, send(client, race))


def test_there_is_no_limit_until_the_fleet_is_in(admin, regatta, client, set_clock):
    race = regatta.sail({"A": "15:00:00", "B": "15:20:30 RET"})
    set_clock("18:00:00", race.date)
    case = send(client, race)
    for text in (own_page(client, case), race_page(client, race)):
        assert "120 minutes after the last boat finishes" in text and "Late" not in text
    close_race(admin, race)
    assert "Late by 0:39:30 Protest time limit 21 June 2025, 17:20:30" in own_page(client, case)


def test_each_fleet_has_its_own_limit(admin, regatta, race, client, set_clock):
    regatta.add_fleet("Large", {"E": "1.079"})
    regatta.add_fleet("Empty", {})
    second = regatta.sail(IN_ORDER)
    record_finish(admin, second, regatta.entry("E"), Recorded(elapsed_s=2 * 3600))
    assert "limit: 21 June 2025, 17:03 (Open); 21 June 2025, 18:00 (Large)." in race_page(client, second)
    assert "Race 2 Open: 21 June 2025, 17:03 Large: 21 June 2025, 18:00" in board(client, second)
    assert "14 June" not in board(client, second)
    set_clock("17:30:00", second.date)
    assert "Late by 0:27:00" in own_page(client, send(client, second, "B", "E"))
    assert "In time" in own_page(client, send(client, second, "E", "B"))


@pytest.mark.parametrize(
    ("received", "last_finish", "said"),
    [("17:02:30", "15:02:10", "It has become 14 June 2025, 17:02:10"), ("17:10:00", "15:13:00", "17:13")],
)
def test_a_corrected_finish_never_counts_against_her(
    regatta, race, client, set_clock, received, last_finish, said
):
    set_clock(received)
    case = send(client, race)
    regatta.finish(race, {"D": last_finish})
    assert "In time" in own_page(client, case) and said in own_page(client, case)


def test_the_committee_sets_the_minutes_or_states_a_limit(regatta, race, client, staff):
    minutes, stated = f"/events/{race.event_id}/protest-time/", f"/races/{race.pk}/protest-time/"
    field = f"limit_{regatta.fleet.pk}"
    assert "greater than or equal to 1" in page_text(submit(staff, minutes, protest_minutes="0"))
    submit(staff, minutes, protest_minutes="45")
    assert "Protest time limit: 14 June 2025, 15:48." in race_page(client, race)
    assert "not after the start" in page_text(submit(staff, stated, **{field: "9:00"}))
    submit(staff, stated, **{field: "9:00 +1"})
    assert values_on(staff.get(stated))[field] == ["15-06-2025 09:00"]
    submit(staff, stated)
    assert "Protest time limit: 15 June 2025, 09:00." in race_page(client, race)
    submit(staff, stated, **{field: ""})
    assert "Protest time limit: 14 June 2025, 15:48." in race_page(client, race)


def test_a_resail_has_a_new_limit_which_does_not_excuse_an_earlier_protest(
    admin, regatta, race, client, staff, set_clock
):
    set_clock("18:00:00")
    submit(staff, f"/races/{race.pk}/protest-time/", **{f"limit_{regatta.fleet.pk}": "17:45"})
    case = send(client, race)
    resail(admin, race.starts.get(), at("14:00", NEXT_DAY))
    race.refresh_from_db()
    regatta.finish(race, IN_ORDER)
    assert "Protest time limit: 15 June 2025, 17:03." in race_page(client, race)
    text = page_text(staff.get(case.get_absolute_url()))
    assert "Late by 0:15:00" in text and "before the restart or resail" in text


def test_two_hours_are_two_hours_when_the_clock_goes_forward(regatta, client):
    race = regatta.race("00:10", date(2025, 3, 30))
    regatta.finish(race, dict.fromkeys("ABCD", "01:30:00"))
    assert "Protest time limit: 30 March 2025, 04:30." in race_page(client, race)
