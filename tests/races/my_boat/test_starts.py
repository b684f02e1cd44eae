"""Her next start on the card, and her starts in a calendar."""

from datetime import UTC, date, datetime, timedelta

import icalendar
import pytest

from measurement.merging.operations import merge_boats
from races.entries.operations import save_entry
from races.models import Event, Start
from races.starts.operations import resail, set_start
from tests.builders import RACE_DAY, Regatta, at, boat
from tests.forms import values_on
from tests.races.my_boat.cards import card

pytestmark = pytest.mark.usefixtures("now")

SUNDAY, NEXT_WEEK = RACE_DAY + timedelta(days=1), RACE_DAY + timedelta(weeks=1)
NO_START = "Next start She is not entered for a coming race."


def feed(client, pk):
    return icalendar.Calendar.from_ical(client.get(f"/boats/{pk}/calendar.ics").content).walk("VEVENT")


def test_it_is_her_own_fleets_start_also_after_a_change_of_fleet_until_she_withdraws(
    admin, regatta, client, now
):
    small = regatta.add_fleet("Small", {"D": "0.784"})
    for day in (RACE_DAY, SUNDAY, NEXT_WEEK):
        regatta.race(day=day, starts={"Small": "14:10"}, time_limit_minutes=180)
    entry = regatta.entry("A")
    entry.fleet, entry.withdrawn_from = small, 3
    save_entry(admin, entry, from_race=2)
    assert card(client) == "Next start Today, 14:00 Open · Test series, Race 1"
    assert card(client, "D") == "Next start Today, 14:10 Small · Test series, Race 1"
    now("08:00", SUNDAY)
    assert card(client) == "Next start Today, 14:10 Small · Test series, Race 2"
    now("00:30", SUNDAY + timedelta(days=1))  # still Sunday in UTC
    assert card(client) == NO_START
    assert card(client, "B") == "Next start Saturday 21 June, 14:00 Open · Test series, Race 3"
    assert [(each["dtstart"].dt, each["description"]) for each in feed(client, entry.boat_id)] == [
        (datetime(2025, 6, 14, 12, 0, tzinfo=UTC), "Open: 14:00:00"),
        (datetime(2025, 6, 15, 12, 10, tzinfo=UTC), "Small: 14:10:00"),
    ]


@pytest.mark.parametrize(
    ("state", "word"), [(Start.State.POSTPONED, "Postponed"), (Start.State.RECALLED, "General recall")]
)
def test_a_start_that_is_put_off_shows_no_time_until_it_has_a_new_one(
    admin, regatta, client, now, state, word
):
    race = regatta.race()
    regatta.race(day=NEXT_WEEK)
    set_start(admin, race.starts.get(), at("14:00"), state)
    now("14:05")
    assert card(client) == f"Next start Today Open · Test series, Race 1 {word}"
    assert feed(client, regatta.entry("A").boat_id)[0]["status"] == "TENTATIVE"
    set_start(admin, race.starts.get(), at("14:30"))
    assert card(client).startswith("Next start Today, 14:30 Open")


def test_an_abandoned_race_is_named_and_its_resail_keeps_its_place_in_her_calendar(admin, regatta, client):
    regatta.add_fleet("Small", {"D": "0.784"})
    race, pk = regatta.race("10:00"), regatta.entry("A").boat_id
    regatta.race(day=NEXT_WEEK)
    regatta.finish(race, {"D": "11:00:00"})  # so the race keeps its day
    uids = [each["uid"] for each in feed(client, pk)]
    set_start(admin, race.starts.get(fleet=regatta.fleet), at("10:00"), Start.State.ABANDONED)
    assert card(client) == (
        "Not going ahead Today Open · Test series, Race 1 Abandoned "
        "Next start Saturday 21 June, 14:00 Open · Test series, Race 2"
    )
    off = feed(client, pk)[0]
    assert (off["status"], off["summary"]) == ("CANCELLED", "Abandoned: Test series, Race 1")

    resail(admin, race.starts.get(fleet=regatta.fleet), at("11:00", SUNDAY))
    assert card(client) == "Next start Sunday 15 June, 11:00 Open · Test series, Race 1 New start"
    again = feed(client, pk)
    assert [each["uid"] for each in again] == uids and len(set(uids)) == 2
    assert (again[0]["status"], again[0]["dtstart"].dt) == ("CONFIRMED", at("11:00", SUNDAY))


def test_a_race_under_way_stays_until_she_has_finished_beside_the_next_of_that_day(regatta, client, now):
    regatta.race("09:00")
    race = regatta.race("11:00")
    regatta.race("15:00")
    later = "Next start Today, 15:00 Open · Test series, Race 3"
    regatta.finish(race, {"B": "11:50:00"})
    assert card(client) == f"Started Today, 11:00 Open · Test series, Race 2 Times to beat {later}"
    assert card(client, "B").startswith(f"{later} Last result")


@pytest.mark.parametrize(
    ("minutes", "still", "over"),
    [(24 * 60, "19:59", "20:00"), (5 * 60, "00:59", "01:00"), (None, "07:59", "08:00")],
)
def test_past_midnight_card_and_allowances_stay_with_a_race_for_its_time_limit_or_12_hours(
    regatta, client, now, minutes, still, over
):
    night, following = regatta.race("20:00", time_limit_minutes=minutes), regatta.race(day=NEXT_WEEK)
    allowances = f"/boats/{regatta.entry('A').boat_id}/allowances/"
    now(still, SUNDAY)
    assert card(client).startswith("Started Saturday 14 June, 20:00")
    assert values_on(client.get(allowances))["race"] == [str(night.pk)]
    now(over, SUNDAY)
    assert card(client) == "Next start Saturday 21 June, 14:00 Open · Test series, Race 2"
    assert values_on(client.get(allowances))["race"] == [str(following.pk)]


def test_a_race_for_which_she_has_a_code_beforehand_is_not_her_next(regatta, client):
    regatta.finish(regatta.race(day=SUNDAY), {"A": "DNC"})
    regatta.race(day=NEXT_WEEK)
    assert card(client).startswith("Next start Saturday 21 June, 14:00 Open · Test series, Race 2")
    assert card(client, "B").startswith("Next start Sunday 15 June, 14:00 Open · Test series, Race 1")


def test_a_start_without_a_time_says_so_and_takes_the_whole_day(admin, regatta, client):
    set_start(admin, regatta.race(day=date(2026, 1, 1)).starts.get(), None)
    assert card(client) == "Next start Thursday 1 January 2026 Open · Test series, Race 1 No start time yet"
    assert feed(client, regatta.entry("A").boat_id)[0]["dtstart"].dt == date(2026, 1, 1)


def test_in_a_pursuit_race_the_time_is_her_own_and_never_the_first_boats(admin, client, now):
    regatta = Regatta.of(admin, {"A": "1.004", "B": "0.784", "C": None})
    regatta.race(method="pursuit", pursuit_minutes=60)
    now("14:05")
    # 3600 × (1 − 0.784 / 1.004) = 788.8 s
    assert card(client).startswith("Next start Today, 14:13:09 Open · Test series, Race 1 · your own start")
    assert card(client, "B").startswith("Started Today, 14:00 Open")
    assert card(client, "C") == "Next start Today Open · Test series, Race 1 No start time of her own yet"
    assert feed(client, regatta.entry("A").boat_id)[0]["dtstart"].dt == at("14:13:09")
    assert feed(client, regatta.entry("C").boat_id)[0]["dtstart"].dt == RACE_DAY


def test_the_first_of_all_her_public_events_leads(admin, regatta, client):
    regatta.race(day=NEXT_WEEK)
    other = Regatta.of(admin, {"D": "1.004"})
    other.race("10:00", day=SUNDAY)
    pk = regatta.entry("A").boat_id
    assert len(feed(client, pk)) == 1
    merge_boats(admin, other.entry("D").boat, regatta.entry("A").boat)
    assert card(client).startswith("Next start Sunday 15 June, 10:00") and len(feed(client, pk)) == 2
    Event.objects.filter(pk=other.event.pk).update(is_public=False)
    assert card(client).startswith("Next start Saturday 21 June") and len(feed(client, pk)) == 1


def test_a_subscription_outlives_a_merge(admin, regatta, client):
    regatta.race()
    pk = (hers := regatta.entry("A").boat).pk
    (before,) = feed(client, pk)
    assert f'href="webcal://testserver/boats/{pk}/calendar.ics"' in client.get(hers.get_absolute_url()).text
    merge_boats(admin, hers, boat(admin, "Z"))
    assert [each["uid"] for each in feed(client, pk)] == [before["uid"]]
    assert client.get(f"/boats/{pk + 1000}/calendar.ics").status_code == 404
