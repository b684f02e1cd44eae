"""Planning a season from last year's, with the clicks counted, and race day on a phone."""

from datetime import date, timedelta

import pytest
from playwright.sync_api import expect

from races.models import Event, Race, Start
from tests.browser.conftest import log_in
from tests.builders import Regatta, at, today

pytestmark = pytest.mark.browser

WEEKS = [timedelta(weeks=week) for week in range(12)]
COUNT_CLICKS = (
    """addEventListener("pointerdown", () => sessionStorage.clicks = +(sessionStorage.clicks ?? 0) + 1)"""
)


def wednesday_in(year, month):
    first = date(year, month, 1)
    return first + timedelta(days=(2 - first.weekday()) % 7)


def last_years(admin, races):
    """With another event this year, so that it lies folded away."""
    Regatta.of(admin, {}).race(day=date(today().year, 1, 1))
    regatta = Regatta.of(admin, {"A": "1.004", "B": "0.784"})
    Event.objects.filter(pk=regatta.event.pk).update(name=f"Wednesdays {today().year - 1}")
    for week in WEEKS[:races]:
        regatta.race("19:00", wednesday_in(today().year - 1, 9) + week)


def open_copy(page):
    page.add_init_script(COUNT_CLICKS)
    page.goto("/")
    page.get_by_text("Past seasons").click()
    page.get_by_role("listitem").filter(has_text="Wednesdays").get_by_role("link", name="Copy").click()
    return date.fromisoformat(page.get_by_label("First race day").input_value())


def assert_twelve_wednesdays_from(first):
    new = Event.objects.get(name=f"Wednesdays {first.year}")
    starts = Start.objects.filter(race__event=new).order_by("race__number")
    assert first.weekday() == 2 and first.year >= today().year and new.entries.count() == 2
    assert [(start.race.number, start.at) for start in starts] == [
        (number, at("19:00", first + week)) for number, week in enumerate(WEEKS, 1)
    ]


def test_last_years_twelve_wednesdays_are_planned_again_in_four_clicks(site, device, admin, committee):
    last_years(admin, 12)
    page = log_in(device(site), committee)
    first = open_copy(page)
    page.get_by_label("Enter the same boats").check()
    page.get_by_role("button", name="Make the copy").click()
    expect(page.get_by_text("This is the copy of Wednesdays")).to_be_visible()
    assert page.evaluate("sessionStorage.clicks") == "4"
    assert_twelve_wednesdays_from(first)


def test_last_years_single_race_becomes_twelve_in_six_clicks(site, device, admin, committee):
    last_years(admin, 1)
    page = log_in(device(site), committee)
    first = open_copy(page)
    page.get_by_label("Enter the same boats").check()
    page.get_by_role("button", name="Make the copy").click()
    page.get_by_role("link", name="Add a run of races").click()
    page.get_by_label("First race day").fill(str(first + WEEKS[1]))
    page.get_by_label("Number of race days").fill("11")
    expect(page.get_by_role("heading", name="11 races")).to_be_visible()
    page.get_by_role("button", name="Add these races").click()
    expect(page.get_by_text("11 races are added")).to_be_visible()
    assert page.evaluate("sessionStorage.clicks") == "6"
    assert_twelve_wednesdays_from(first)


def test_a_holiday_is_unticked_back_doubles_nothing_and_the_run_goes_again(site, device, admin):
    event = Regatta.of(admin, {"A": "1.004"}).event
    page = log_in(device(site), admin)
    page.goto(f"/events/{event.pk}/races/run/")
    expect(page.get_by_label("Minutes from one race")).to_be_hidden()
    page.get_by_label("First race day").fill("2127-04-16")
    page.get_by_label("Start of Open").fill("19.00")
    page.get_by_label("30 April 2127 Race 3 · 19:00").uncheck()
    expect(page.get_by_label("7 May 2127 Race 3")).to_be_checked()
    page.get_by_role("button", name="Add these races").click()
    expect(page.get_by_text("11 races are added")).to_be_visible()
    page.go_back()
    expect(page.get_by_text("Planned already")).to_have_count(11)
    expect(page.get_by_role("heading", name="0 races")).to_be_visible()
    page.get_by_role("button", name="Add these races").click()
    expect(page.get_by_text("There is no race to add")).to_be_visible()
    assert Race.objects.count() == 11

    page.goto(f"/events/{event.pk}/manage/")
    page.get_by_role("link", name="Remove races").click()
    page.get_by_label("Tick all that are shown").check()
    page.get_by_role("button", name="Remove the ticked races").click()
    expect(page.get_by_text("11 races are removed")).to_be_visible()


def test_a_phone_shows_todays_step_as_the_one_button_on_its_first_screen(site, device, admin, committee):
    regatta = Regatta.of(admin, {"A": "1.004"})
    for week in WEEKS:
        regatta.race("19:00", today() + week)
    page = log_in(device(site, locale="nl-NL"), committee)
    for path in ("/", f"/events/{regatta.event.pk}/manage/"):
        page.goto(path)
        expect(page.locator("main .button:not(.quiet, .link)")).to_have_text(["Naar de lijn"])
        expect(page.get_by_role("link", name="Naar de lijn")).to_be_in_viewport(ratio=1)
