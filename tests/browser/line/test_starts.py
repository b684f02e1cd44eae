"""Starts, restarts and resails from a phone of 360 px."""

import re
import time
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from handicap.club.models import Club
from races.models import Finish, Start, Tap
from races.starts.operations import set_start
from tests.browser.at_the_line import (
    PATIENT,
    offline,
    open_line,
    press,
    race_under_way,
    recorded,
    sent,
    show,
    tap,
    tile,
)
from tests.builders import Regatta, today

pytestmark = pytest.mark.browser

SMALL_PHONE = {"width": 360, "height": 640}
BOATS = {"A 1": "1.004", "B 2": "1.004", "C 3": "1.004", "D 4": "1.004", "E 5": "1.004"}
# Notes the length of each signal. The pips before it are higher.
LISTEN = """
window.signals = [];
const { start, stop } = OscillatorNode.prototype;
OscillatorNode.prototype.start = function (at) { this.began = at; start.call(this, at); };
OscillatorNode.prototype.stop = function (at) {
  if (this.frequency.value < 1000) signals.push(at - this.began > 1 ? "long" : "short");
  stop.call(this, at);
};
"""


def card(page, fleet="Open"):
    return page.get_by_role("region", name=fleet, exact=True)


def flags(page):
    return [flag.get_attribute("aria-label") for flag in card(page).get_by_role("img").all()]


def from_now(**span):
    return (datetime.now(UTC) + timedelta(**span)).replace(microsecond=0)


def test_a_race_is_abandoned_and_resailed_without_a_signal(site, device, admin, committee):
    regatta, race = race_under_way(admin, BOATS)
    page = open_line(device(site), committee, race)
    page.locator("[data-ready-offline]").wait_for()
    first = {"A 1": tap(page, "A 1")}
    sent(page)
    with offline(page):
        first["B 2"] = tap(page, "B 2")
        show(page, "Check-in")
        for sail_number, code in (("C 3", "UFD"), ("D 4", "BFD"), ("E 5", "ZFP")):
            page.get_by_label(f"Code for {sail_number}").select_option(code)
        show(page, "Start")
        press(page, "More")
        press(page, "Abandon")
        assert flags(page) == ["flag N"]
        press(page, "Start now")
        page.reload()
        show(page, "Finish")
        expect(page.locator(".tiles .done")).to_have_count(0)
        expect(tile(page, "D 4")).to_contain_text("black flag")
        second = {}
        for sail_number in ("E 5", "C 3", "D 4", "A 1"):
            page.wait_for_timeout(1100)
            second[sail_number] = tap(page, sail_number)
        press(page, "Score the rest")

    assert not Tap.unsettled().exists()
    assert recorded() == second | {"B 2": "DNC"}
    # DNF is 5 + 1. E 5 wins and takes 20% of that (30.2); D 4 sailed after her black flag (30.4).
    results = regatta.scored().score.races[0].results
    scores = {sail: results[str(regatta.entry(sail).pk)] for sail in BOATS}
    assert {sail: f"{result.points:.1f} {result.code}" for sail, result in scores.items()} == {
        "E 5": "2.2 ZFP",
        "C 3": "2.0 None",
        "A 1": "3.0 None",
        "D 4": "6.0 DNE",
        "B 2": "6.0 DNC",
    }
    page.goto(f"/races/{race.pk}/starts/")
    page.get_by_text("Attempt 1: abandoned").click()
    for sail_number, clock in first.items():
        expect(page.get_by_role("row", name=sail_number)).to_contain_text(clock)


def test_check_in_postponement_over_the_line_recall_and_abandonment(site, device, admin, committee):
    # It is noon at this club, because a restart that falls after midnight ends the day's check-ins.
    Club.objects.update(time_zone=f"Etc/GMT{datetime.now(UTC).hour - 12:+}")
    race = Regatta.of(admin, {"A 1": "1.004", "B 2": None}).race(day=today() + timedelta(days=2))
    page = open_line(device(site), committee, race)
    expect(page.get_by_role("button", name="B 2")).to_contain_text("No rating")
    press(page, "A 1")
    expect(page.get_by_text("1 of 2 checked in")).to_be_visible()
    show(page, "Start")

    def signal(*names):
        for name in names:
            press(page, name)
        sent(page)
        return race.starts.get()

    assert (signal("Postpone").state, flags(page)) == ("postponed", ["AP"])
    assert 290 < signal("More", "Start in 5 min").counted_at.timestamp() - time.time() <= 300
    expect(page.get_by_role("timer")).to_have_text(re.compile(r"4:5\d"))
    expect(page.get_by_text("at 4:00: flag P up")).to_be_visible()
    signal("More", "Start now")
    tile(page, "A 1").click()
    sent(page)
    assert (recorded(), flags(page)) == ({"A 1": "OCS"}, ["flag X"])
    assert (signal("General recall").state, flags(page)) == ("recalled", ["First Substitute"])
    assert signal("More", "Abandon").state == "abandoned"
    assert signal("Undo").state == "recalled"
    assert (signal("Start in 6 min").attempt, recorded()) == (2, {})
    assert Finish.objects.get(came=True).entry.boat.sail_number == "A 1"


def test_a_running_start_cannot_be_replaced_by_a_stray_tap(site, device, admin, committee):
    race = Regatta.of(admin, BOATS).race(day=today())
    set_start(admin, race.starts.get(), None)
    page, other = open_line(device(site), committee, race), open_line(device(site), admin, race)
    show(page, "Start")
    show(other, "Start")
    with offline(other):
        other.wait_for_timeout(200)
        other.get_by_role("button", name="Start now").dblclick()  # "General recall" comes to lie under it
        set_start(admin, race.starts.get(), started := from_now(minutes=-2))
    assert (race.starts.get().counted_at, Tap.objects.get().state) == (started, "disputed")
    expect(page.get_by_role("button", name="1 to decide")).to_be_visible(**PATIENT)
    expect(page.get_by_role("button", name="Start now")).to_have_count(0)
    press(page, "More")
    expect(page.get_by_role("button", name="Start now")).to_have_count(0)

    press(page, "Shorten the course")
    page.get_by_label("Finish at").fill("mark 2")
    press(page, "Save")
    sent(page)
    assert (race.starts.get().shortened_at, flags(page)) == ("mark 2", ["flag S"])


def test_three_fleets_fit_the_screen_and_later_starts_move_together(site, device, admin, committee):
    regatta = Regatta.of(admin, {"A 1": "1.004"}, fleet="Large class")
    for name in ("Middle class", "Small class"):
        regatta.add_fleet(name, {name[0]: "0.784"})
    race, first = regatta.race(day=today()), from_now(minutes=3)
    for start, minutes in zip(race.starts.all(), (0, 5, 15), strict=True):
        set_start(admin, start, first + timedelta(minutes=minutes))
    page = open_line(device(site, SMALL_PHONE), committee, race)
    show(page, "Start")
    last = card(page, "Small class").bounding_box()
    assert last["y"] + last["height"] <= page.locator("footer").bounding_box()["y"]

    def minutes_after(moment):
        sent(page)
        return [s.counted_at and (s.at - moment).total_seconds() / 60 for s in race.starts.all()]

    press(page, "All 5 min later")
    assert minutes_after(first) == [5, 10, 20]
    card(page, "Middle class").get_by_role("button", name="Postpone").click()
    assert minutes_after(first) == [5, None, None]
    card(page, "Middle class").get_by_role("button", name="Start in 6 min").click()
    sent(page)
    assert minutes_after(Start.objects.get(fleet__name="Middle class").at)[1:] == [0, 10]


def test_the_sequence_of_rule_26_is_shown_and_sounded(site, device, admin, committee):
    race = Regatta.of(admin, BOATS).race(day=today())
    start = set_start(admin, race.starts.get(), from_now(minutes=20)).at
    page = device(site)
    page.add_init_script(LISTEN)
    show(open_line(page, committee, race), "Start")
    page.get_by_label("Preparatory flag of Open").select_option("U")
    page.context.set_offline(True)
    page.wait_for_timeout(300)
    for seconds_left, shown, up, sounds in (
        (301, "5:01", [], []),
        (300, "5:00", ["class flag"], ["short"]),
        (240, "4:00", ["class flag", "flag U"], ["short"]),
        (60, "1:00", ["class flag"], ["long"]),
        (0, "0:00", [], ["short"]),
    ):
        page.clock.set_fixed_time(start - timedelta(seconds=seconds_left - 0.5))
        expect(page.get_by_role("timer")).to_have_text(shown)
        assert (flags(page), page.evaluate("signals.splice(0)")) == (up, sounds)
    tile(page, "B 2").click()
    expect(tile(page, "B 2")).to_contain_text("UFD")
    expect(page.get_by_text("It stands even if she goes back")).to_be_visible()


def test_under_a_z_flag_a_boat_that_does_not_go_back_is_ocs_too(site, device, admin, committee):
    _, race = race_under_way(admin, BOATS)
    page = open_line(device(site), committee, race)
    show(page, "Start")
    page.get_by_label("Preparatory flag of Open").select_option("Z")
    for marked in tile(page, "A 1").all():
        marked.click()
    sent(page)
    finish = Finish.objects.get()
    assert (finish.code, [penalty.code for penalty in finish.ruling.penalties]) == ("OCS", ["ZFP"])
