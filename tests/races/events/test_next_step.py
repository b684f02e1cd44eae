"""The pages that know what comes next."""

from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from races.events.next_step import next_steps
from races.events.operations import create_event
from races.models import Event, Race, Start
from races.starts.operations import resail, save_race, set_start
from tests.builders import Regatta, at, boat, declare, today
from tests.races.devices import Device, seconds
from tests.reading import page_text

WEEK = timedelta(weeks=1)
BOTH = {"A": "15:00:00", "B": "15:15:00"}


def step_of(regatta):
    (step,) = next_steps([regatta.event])
    return step.heading, step.race and step.race.number, step.action


def test_one_race_from_an_empty_event_to_its_final_result(admin, client):
    assert next_steps([create_event(admin, Event(name="Bare"), [])])[0].action == "Add a fleet"
    regatta = Regatta.of(admin, {})
    assert step_of(regatta) == ("Next step", None, "Enter boats")
    regatta.enter({"A": "1.004", "B": "0.784"})
    assert step_of(regatta) == ("Next step", None, "Add a race")
    race = save_race(admin, Race(event=regatta.event, number=1, date=today()))
    assert step_of(regatta) == ("Today", 1, "Give a start time")
    set_start(admin, race.starts.get(), at("00:00", today()))
    assert step_of(regatta) == ("Today", 1, "Open the finish line")
    regatta.finish(race, {"A": "01:00:00"})
    assert step_of(regatta) == ("Today", 1, "Open the finish line")
    regatta.finish(race, {"B": "01:15:00"})
    assert step_of(regatta) == ("Today", 1, "Review and publish")
    regatta.publish(race)
    assert step_of(regatta) == ("Next step", None, "Copy to a new date")


def test_an_unfinished_race_goes_before_the_next_but_not_before_todays(admin, regatta, client, staff):
    past = regatta.race()
    regatta.race(day=today() + WEEK)
    assert step_of(regatta) == ("Still to finish", 1, "Enter the finishes")
    regatta.finish(past, {"A": "15:00:00"})
    assert step_of(regatta) == ("Still to finish", 1, "Complete the finishes")
    Device(client, regatta, past, admin, "phone").do("time", time=seconds("15:15:00"))
    assert step_of(regatta) == ("Still to finish", 1, "Settle the taps")
    regatta.race(day=today())
    assert step_of(regatta) == ("Today", 3, "Open the finish line")
    assert "Also still to finish: Race 1" in page_text(staff.get(f"/events/{regatta.event.pk}/manage/"))


def test_the_second_race_of_the_day_goes_before_publishing_the_first(regatta, staff):
    regatta.sail(BOTH, day=today())
    regatta.race("16:00", today())
    assert step_of(regatta) == ("Today", 2, "Open the finish line")
    assert "can be published as final" in page_text(staff.get(f"/events/{regatta.event.pk}/manage/"))


def test_an_abandoned_race_and_an_empty_fleet_ask_for_nothing_until_the_resail(admin, regatta, staff):
    regatta.add_fleet("Empty", {})
    regatta.publish(regatta.sail(BOTH))
    start = regatta.sail({"A": "15:00:00"}).starts.first()
    set_start(admin, start, start.at, Start.State.ABANDONED)
    assert step_of(regatta)[2] == "Copy to a new date"
    resail(admin, start, at("14:00", today() + WEEK))
    assert step_of(regatta) == ("Next race", 2, "Open the finish line")


def test_a_fleet_that_resails_alone_leads_on_its_own_day(admin, regatta, two_classes, staff):
    resail(admin, two_classes.starts.get(fleet__name="Large"), at("14:00", today()))
    assert step_of(regatta) == ("Today", 1, "Open the finish line")
    assert "Open the finish line" in page_text(staff.get("/"))


def test_the_front_page_leads_only_the_committee(regatta, client, committee, measurer):
    race = regatta.race(day=today())
    seen = []
    for person in (None, measurer, committee):
        person and client.force_login(person)
        seen.append(f'class="button" href="/races/{race.pk}/line/"' in client.get("/").content.decode())
    assert seen == [False, False, True]


@pytest.mark.parametrize("page", ["", "calendar/", "manage/", "copy/", "races/run/", "races/remove/"])
def test_twelve_races_add_no_buttons_and_no_queries(regatta, staff, page):
    path = f"/{page}" if page in ("", "calendar/") else f"/events/{regatta.event.pk}/{page}"

    def counts():
        with CaptureQueriesContext(connection) as asked:
            markup = staff.get(path).content.decode()
        return len(asked), markup.count('class="button"') + markup.count('class="button quiet"')

    regatta.race(day=today()), regatta.race(day=today() + WEEK)
    few = counts()
    for week in range(2, 12):
        regatta.race(day=today() + week * WEEK)
    assert counts() == few


def first_steps(client):
    return {step.text.split()[0]: step.is_done for step in client.get("/").context["first_steps"]}


def test_the_first_steps_stay_until_the_first_result_is_published(admin, staff):
    names = ["Invite", "Register", "Issue", "Create", "Enter", "Record", "Publish"]
    assert first_steps(staff) == dict.fromkeys(names, False)
    regatta = Regatta.of(admin, {"A": "1.004"})
    race = regatta.sail({"A": "15:00:00"})
    assert [name for name, is_done in first_steps(staff).items() if not is_done] == ["Invite", "Publish"]
    regatta.publish(race)
    assert "Getting started" not in page_text(staff.get("/"))


def test_each_sees_her_own_steps_and_a_declared_rating_will_do(admin, client, measurer, committee):
    assert first_steps(client) == {}
    client.force_login(committee)
    assert list(first_steps(client)) == ["Register", "Create", "Enter", "Record", "Publish"]
    client.force_login(measurer)
    assert list(first_steps(client)) == ["Register", "Issue"]
    declare(admin, boat(admin, "A"), "0.95")
    assert first_steps(client) == {}


def test_a_club_that_never_races_can_hide_them(staff):
    assert "Getting started" not in page_text(staff.post("/first-steps/hide/", follow=True))


def test_past_seasons_fold_away_once_the_new_one_has_a_race(admin, client):
    def season(year):
        regatta = Regatta(admin, create_event(admin, Event(name=f"Series {year}"), ["Open"]))
        regatta.race(day=date(year, 6, 1))

    def parts(path="/"):
        return page_text(client.get(path)).partition("Past seasons")[::2]

    year = today().year
    season(year - 2), season(year - 1)
    shown, folded = parts()
    assert (
        f"Series {year - 1}" in shown and f"Series {year - 2}" not in shown and f"Series {year - 2}" in folded
    )
    season(year)
    shown, folded = parts()
    assert f"Series {year}" in shown and f"Series {year - 1}" not in shown
    assert f"Series {year - 1} {year - 1} Calendar {year - 1} Calendar {year - 2}" in folded
    calendar = client.get("/calendar/").context
    assert (calendar["years"], calendar["past_years"]) == ([year], [year - 1, year - 2])
    assert [event.name for event in client.get(f"/calendar/?year={year - 2}").context["events"]] == [
        f"Series {year - 2}"
    ]


@pytest.mark.parametrize(("day", "is_shown"), [(1, True), (24, True), (25, False)])
def test_decembers_last_race_stays_in_view_for_four_weeks(admin, client, monkeypatch, day, is_shown):
    for name, sailed_on in (("Christmas race", date(2026, 12, 27)), ("Spring series", date(2027, 4, 3))):
        Regatta(admin, create_event(admin, Event(name=name), ["Open"])).race(day=sailed_on)
    monkeypatch.setattr(timezone, "now", lambda: at("12:00:00", date(2027, 1, day)))
    shown, _heading, folded = page_text(client.get("/")).partition("Past seasons")
    assert shown.count("Christmas race") == (2 if is_shown else 0)  # the race, and the standings
    assert ("Christmas race" in folded) != is_shown
