"""The finish line on a phone of 360 px."""

import re
import time
from datetime import UTC, datetime, timedelta

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from handicap.club.models import AuditEntry
from races.models import Finish, Race, Tap
from tests.browser.at_the_line import (
    PATIENT,
    SYNC,
    nothing_delivered,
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
from tests.browser.conftest import DESKTOP, PHONE, log_in
from tests.builders import AMSTERDAM, Regatta, boat
from tests.serving import serving

pytestmark = pytest.mark.browser


@pytest.fixture
def racing(site, admin):
    return race_under_way(admin, {"VB 250": "1.004", "VA 250": "1.079", "RE 7": "0.784"})


def test_twenty_finishes_tapped_offline_each_arrive_once_with_their_time(site, device, admin, committee):
    _, race = race_under_way(admin, {f"N {number}": "1.004" for number in range(1, 21)})
    page = device(site)
    wrong_by = timedelta(minutes=-47)
    page.clock.set_system_time(datetime.now(UTC) + wrong_by)
    open_line(page, committee, race).locator("[data-ready-offline]").wait_for()

    page.context.set_offline(True)
    began, tapped = time.time(), {}
    with nothing_delivered():
        for number in range(1, 21):
            if number == 8:
                page.reload()
                expect(page.locator("#signal")).to_have_text("No signal · 7 unsent")
            if number == 15:
                url, closed, page = page.url, page, page.context.new_page()
                closed.close()
                page.goto(url)
            tapped[f"N {number}"] = tap(page, f"N {number}")
            page.wait_for_timeout(150)
        ended = time.time()
        expect(page.locator("#signal")).to_have_text("No signal · 20 unsent")
    assert not Tap.objects.exists()

    Session.objects.all().delete()
    page.wait_for_timeout(2500)
    deliveries = []

    def lose_the_first_reply(route):
        deliveries.append(len(route.request.post_data_json["actions"]))
        reply = route.fetch()
        route.abort() if len(deliveries) == 1 else route.fulfill(response=reply)

    page.context.route(SYNC, lose_the_first_reply)
    page.context.set_offline(False)
    sent(page)
    page.context.unroute_all(behavior="wait")

    assert deliveries[:2] == [20, 20]
    assert recorded() == tapped
    assert len(set(tapped.values())) > 2
    # The true moments: neither the phone's own clock, nor the moment of delivery.
    assert all(began - 1.5 < finish.finished_at.timestamp() < ended + 0.5 for finish in Finish.objects.all())
    assert Tap.objects.count() == AuditEntry.objects.filter(model="races.finish").count() == 20
    assert Race.objects.get().is_closed


def test_on_plain_http_taps_outlast_a_closed_browser_and_go_out_from_any_page(
    site, chromium, racing, committee, settings, tmp_path
):
    launcher, options = chromium
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, "club.test"]
    options = options | {
        "args": [*options["args"], "--host-resolver-rules=MAP club.test 127.0.0.1", "--no-proxy-server"]
    }
    url = site.replace("localhost", "club.test")

    with (
        nothing_delivered(),
        launcher.launch_persistent_context(
            tmp_path, base_url=url, viewport=PHONE, locale="en-GB", **options
        ) as phone,
    ):
        page = open_line(phone.new_page(), committee, racing[1])
        assert page.evaluate("isSecureContext") is False
        line = page.url
        phone.set_offline(True)
        tapped = {"RE 7": tap(page, "RE 7")}
        page.close()
        page = phone.new_page()
        page.goto(line)
        tapped["VB 250"] = tap(page, "VB 250")
    assert recorded() == {}

    with launcher.launch_persistent_context(tmp_path, base_url=url, **options) as phone:
        page = phone.new_page()
        with page.expect_response(SYNC):
            page.goto("/calendar/")
    assert recorded() == tapped


def test_two_devices_in_conflict_show_both_times_for_a_decision(site, device, racing, admin, committee):
    first, second = open_line(device(site), committee, racing[1]), open_line(device(site), admin, racing[1])
    second.context.set_offline(True)
    earlier = tap(first, "RE 7")
    first.wait_for_timeout(2100)
    later = tap(second, "RE 7")
    second.context.set_offline(False)
    press(first, "1 to decide")
    expect(first.get_by_role("button", name=f"Keep: {earlier}")).to_contain_text("The committee")
    assert recorded() == {"RE 7": earlier}
    press(first, f"Use: {later}")
    sent(first)
    assert recorded() == {"RE 7": later}
    first.get_by_text("Times that were set aside").click()
    expect(first.locator("details li")).to_contain_text(earlier)
    expect(second.get_by_text("to decide")).to_be_hidden(**PATIENT)


def test_a_bunch_is_timed_first_and_named_later_and_the_rest_is_scored(site, device, racing, committee):
    page = open_line(device(site), committee, racing[1])
    expect(page.locator(".tiles strong")).to_have_text(["VA 250", "VB 250", "RE 7"])
    page.get_by_label("Sail number or name").fill("250")
    expect(page.locator(".tiles strong")).to_have_text(["VA 250", "VB 250"])
    place = tile(page, "VB 250").bounding_box()
    tap(page, "VA 250")
    assert tile(page, "VB 250").bounding_box() == place
    press(page, "Undo")
    press(page, "Show all boats")
    press(page, "Time now")
    page.wait_for_timeout(1100)
    press(page, "Time now")
    press(page, "Name 2 tapped")
    named = {}
    for sail_number in ("VB 250", "VA 250"):
        named[sail_number] = page.get_by_text("which boat?").inner_text()[:8]
        tile(page, sail_number).click()
    press(page, "Score the rest")
    sent(page)
    assert recorded() == named | {"RE 7": "DNC"}
    assert named["VB 250"] != named["VA 250"]
    assert Race.objects.get().is_closed

    after_all = tap(page, "RE 7")
    press(page, "1 to decide")
    press(page, f"Use: {after_all}")
    sent(page)
    assert recorded()["RE 7"] == after_all


def test_tiles_stay_where_they_are_whoever_finishes(site, device, racing, committee):
    regatta, race = racing
    page = device(site)
    page.clock.install()
    open_line(page, committee, race)

    def places():
        return {sail: tile(page, sail).bounding_box() for sail in ("VA 250", "VB 250", "RE 7")}

    before = places()
    tap(page, "VA 250")
    press(page, "Time now")
    regatta.finish(race, {"VB 250": "DNF"})
    regatta.enter({"ZZ 1": "1.079"})
    page.clock.run_for(60_000)
    expect(tile(page, "ZZ 1")).to_be_visible(**PATIENT)
    expect(tile(page, "VB 250")).to_contain_text("DNF")
    assert places() == before


def test_a_late_entry_an_unknown_sail_and_a_typed_time_are_taken_offline(
    site, device, admin, racing, committee
):
    regatta, race = racing
    known = boat(admin, "VC 9", name="In the register")
    page = open_line(device(site), committee, race)
    typed = f"{race.starts.get().at.astimezone(AMSTERDAM) + timedelta(minutes=50):%H:%M:%S}"
    with offline(page):
        press(page, "Late entry")
        page.get_by_label("Sail number", exact=True).fill("vc9")
        press(page, "Enter her")
        expected = {"VC 9": tap(page, "vc9"), "RE 7": typed}

        press(page, "Type a time")
        page.get_by_label("Finish time").fill("99")
        page.get_by_role("combobox").select_option(label="RE 7 Boat RE 7")
        press(page, "Save")
        expect(page.get_by_role("alert")).to_contain_text("Write the time as")
        page.get_by_label("Finish time").fill(typed.replace(":", ""))
        press(page, "Save")

        page.get_by_label("Sail number or name").fill("481")
        stranger = tap(page, "481 ?")
    assert recorded() == expected
    assert regatta.entry("VC 9").boat == known
    assert Tap.objects.get(state="unnamed").sail_number == "481"

    show(page, "Recorded")
    press(page, "Late entry")
    press(page, "Enter her")
    sent(page)
    assert recorded() == expected | {"481": stranger}


def test_a_browser_that_cannot_store_says_so_and_still_delivers(site, device, racing, committee):
    page = device(site)
    page.add_init_script("Storage.prototype.setItem = () => { throw new Error('full'); }")
    open_line(page, committee, racing[1])
    expect(page.get_by_text("This browser cannot store taps")).to_be_visible()
    tapped = tap(page, "RE 7")
    sent(page)
    assert recorded() == {"RE 7": tapped}


def test_a_paper_sheet_is_typed_with_the_keyboard_alone(site, device, admin, committee):
    regatta = Regatta.of(admin, {"VB 250": "1.004", "VA 250": "1.004", "RE 7": "1.004", "RE 8": "1.004"})
    page = log_in(device(site), committee)
    page.goto(f"/races/{regatta.race().pk}/finishes/")

    def enter(keys):
        page.wait_for_load_state()
        with page.expect_navigation():
            page.keyboard.type(keys)

    enter("vb250\n150000\n")
    enter("250 VA\n15.01.30\n")
    enter("7\n15.02.66\n")
    expect(page.get_by_text("go up to 59")).to_be_visible()
    enter("16:02:06\n")
    expect(page.get_by_text("She sailed 2:02:06 where the others suggest 1:01:30")).to_be_visible()
    enter("\n")
    enter("8\ndnf\n")
    assert recorded() == {"VB 250": "15:00:00", "VA 250": "15:01:30", "RE 7": "16:02:06", "RE 8": "DNF"}


def test_results_refresh_on_a_phone_and_on_the_clubhouse_screen(site, device, admin):
    regatta = Regatta.of(admin, {"A": "1.004", "B": "0.784"})
    race = regatta.finish(regatta.race(), {"A": "15:00:00"})
    phone, screen = device(site), device(site, DESKTOP)
    phone.goto(race.get_absolute_url())
    screen.goto(f"/events/{race.event_id}/screen/")
    phone.get_by_text("Boat A").first.click()
    regatta.finish(race, {"B": "15:15:00"})
    expect(phone.get_by_text("87 seconds")).to_be_visible(**PATIENT)  # 3513 × 1.004 = 3527.05, against 3528
    expect(screen.locator("tr").first).to_contain_text("0:58:48", **PATIENT)
    phone.context.set_offline(True)
    expect(phone.get_by_text("may be out of date")).to_be_visible(**PATIENT)


@pytest.mark.kills
def test_the_line_reloads_while_the_server_is_down_and_delivers_when_it_is_back(device, tmp_path):
    with serving(tmp_path, "--demo") as server:
        page = device(server.url)
        page.goto("/login/")
        page.get_by_label("User name").fill("committee")
        page.get_by_label("Password").fill(re.search(r"committee +(\S+)", server.output)[1])
        page.keyboard.press("Enter")
        page.wait_for_url("/")
        page.goto("/events/2/manage/")  # just after midnight, the demo's race is not among today's
        page.get_by_role("link", name="Finish line").first.click()
        page.locator("[data-ready-offline] .tiles").wait_for()
    page.context.new_cdp_session(page).send("Network.clearBrowserCache")
    page.reload()
    tapped = tap(page, "RE 48")
    expect(page.locator("#signal")).to_have_text("No signal · 1 unsent")
    with serving(tmp_path, "--demo", port=server.url.rpartition(":")[2]):
        sent(page)
        page.get_by_role("link", name="Finishes").click()
        expect(page.get_by_role("row", name="RE 48")).to_contain_text(tapped)
