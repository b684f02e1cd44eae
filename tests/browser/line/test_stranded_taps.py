"""Taps whose server has moved, or has been put back from a backup."""

import errno
from datetime import timedelta
from pathlib import Path
from threading import Event
from unittest.mock import Mock

import pytest
from playwright.sync_api import expect

from handicap.club.models import User
from races.models import Tap
from races.starts.operations import remove_race
from tests.browser.at_the_line import (
    PATIENT,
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
from tests.browser.conftest import log_in
from tests.builders import AMSTERDAM, today
from tests.club_on_disk import api, build_club, command
from tests.forms import confirm, import_file, preview, submit
from tests.reading import page_text
from tests.serving import serving

pytestmark = pytest.mark.browser


def saved_sheet(page, title="Save as a finish sheet"):
    with page.expect_download() as download:
        press(page, title)
    return Path(download.value.path()).read_bytes()


@pytest.mark.parametrize("language", ["en", "nl"])
def test_unsent_taps_are_shown_and_their_sheet_imports(site, device, admin, committee, staff, language):
    regatta, race = race_under_way(admin, {f"A {n}": "1.004" for n in range(1, 5)})
    regatta.enter({"B 1": "1.004"}, name='=Zee;"Skûtsje"')
    page = open_line(device(site), committee, race)
    delivered = {"A 4": tap(page, "A 4")}
    sent(page)
    page.goto(f"/line/{language}/{race.pk}/")
    page.context.set_offline(True)
    with nothing_delivered():
        unsent = {sail: tap(page, sail) for sail in ("A 1", "B 1")} | {"A 2": "RET"}
        tap(page, "A 3")
        page.locator("[data-do=undoLast]").click()
        page.locator("#now").click()
        page.locator("[data-view=boats]").click()
        page.locator(".checks li", has_text="A 2").get_by_role("combobox").select_option("RET")
        page.locator(".rescue summary").click()
        expect(page.locator(".rescue ul li")).to_contain_text(
            [f"{unsent['A 1']} A 1", f"{unsent['B 1']} B 1", "hand", "RET A 2"]
        )
        unnamed = page.locator(".rescue ul li").nth(2).inner_text()[:8]
        sheet = saved_sheet(page, "Save as" if language == "en" else "Bewaren als")
        shown = preview(staff, f"/events/{race.event_id}/import/finishes/", sheet)
        assert unnamed in page_text(shown)
        confirm(staff, shown)
        assert recorded() == unsent | delivered, page_text(shown)

    # Should the server come back at its old address after all, nothing is doubled or disputed.
    page.context.set_offline(False)
    expect(page.locator(".rescue")).to_be_hidden(**PATIENT)
    expect(page.locator("#signal")).not_to_have_class("waiting", **PATIENT)
    assert recorded() == unsent | delivered and not Tap.objects.filter(state="disputed").exists()


def test_what_the_desk_removed_after_the_import_does_not_come_back_unasked(
    site, device, admin, committee, staff
):
    regatta, race = race_under_way(admin, {"A 1": "1.004", "A 2": "1.004"})
    page = open_line(device(site), committee, race)
    finished = tap(page, "A 1")
    sent(page)
    with offline(page):
        removed = tap(page, "A 2")
        show(page, "Check-in")
        page.get_by_label("Code for A 1").select_option("OCS")
        page.locator("#signal").click()
        page.locator(".rescue summary").click()
        import_file(staff, f"/events/{race.event_id}/import/finishes/", saved_sheet(page))
        assert recorded() == {"A 1": "OCS", "A 2": removed}
        submit(staff, f"/races/{race.pk}/finishes/{regatta.entry('A 1').pk}/", code="")
        submit(staff, f"/races/{race.pk}/finishes/{regatta.entry('A 2').pk}/", finish="")
    assert recorded() == {"A 1": finished}
    expect(page.get_by_role("button", name="Keep:")).to_contain_text([f"Keep: {finished}", "Keep: no result"])


def test_a_tap_that_is_undone_after_it_was_saved_is_marked_for_removal(site, device, admin, committee):
    page = open_line(device(site), committee, race_under_way(admin, {"A 1": "1.004", "A 2": "1.004"})[1])
    with offline(page):
        saved = tap(page, "A 1")
        tap(page, "A 2")
        press(page, "Undo")
        page.locator(".rescue summary").click()
        assert b"A 2" not in saved_sheet(page)
        page.wait_for_timeout(600)  # or the second Undo is taken for a bounce
        press(page, "Undo")
        expect(page.locator(".rescue ul li")).to_have_text([f"{saved} A 1 Boat A 1 Remove by hand"])


def test_the_taps_of_a_race_that_is_gone_can_be_saved_and_cleared(site, device, admin, committee):
    _, race = race_under_way(admin, {"A 1": "1.004"})
    page = open_line(device(site), committee, race)
    remove_race(admin, race)
    tapped = tap(page, "A 1")
    page.get_by_text("Taps that the server does not have").click()
    assert tapped.encode() in saved_sheet(page)
    page.once("dialog", lambda dialog: dialog.accept())
    press(page, "Remove from this device")
    page.goto("/")
    assert page.evaluate("Object.keys(localStorage).filter((key) => key.includes('outbox'))") == []


def test_an_unsent_start_goes_into_the_sheet_with_its_fleet(site, device, admin, committee, staff):
    regatta, race = race_under_way(admin, {"A 1": "1.004"})
    late = regatta.add_fleet("Late", {"B 1": "1.004"})
    first = race.starts.first().at
    later = first + timedelta(minutes=10)
    page = open_line(device(site), committee, race)
    page.context.set_offline(True)
    with nothing_delivered():
        show(page, "Start")
        page.get_by_role("region", name="Late").get_by_role("button", name="More").click()
        press(page, "Type the start time")
        page.get_by_label("Start time").fill(f"{later.astimezone(AMSTERDAM):%H%M%S}")
        page.get_by_role("button", name="Save", exact=True).click()
        show(page, "Finish")
        unsent = {sail: tap(page, sail) for sail in ("A 1", "B 1")}
        page.locator(".rescue summary").click()
        shown = preview(staff, f"/events/{race.event_id}/import/finishes/", saved_sheet(page))
        confirm(staff, shown)
        assert recorded() == unsent, page_text(shown)
        assert (race.starts.first().at, late.starts.get().at) == (first, later)


def test_a_full_disk_is_named_at_the_line_and_the_tap_waits(site, device, admin, committee, monkeypatch):
    page = open_line(device(site), committee, race_under_way(admin, {"A 1": "1.004"})[1])
    with monkeypatch.context() as patch:
        patch.setattr("races.line.views.carry_out", Mock(side_effect=OSError(errno.ENOSPC, "No space")))
        patch.setattr("handicap.toolkit.outages.disk_refused", Event())
        tapped = tap(page, "A 1")
        expect(page.get_by_text("disk is full")).to_be_visible()
    sent(page)
    assert recorded() == {"A 1": tapped}


@pytest.mark.kills
def test_after_a_restore_no_tap_counts_for_another_boat_and_none_is_lost(device, tmp_path):
    data, backup = tmp_path / "data", tmp_path / "backup.zip"
    token = build_club(data, 2)
    assert command("backup", backup, "--data-dir", data)[0] == 0

    def new_race(server, name):
        """Event, fleet and race 2, with boat and entry 3."""
        start = {"fleet": 2, "at": f"{today()}T00:00:00"}
        for path, body in (
            ("boats/", {"sail_number": name, "name": name, "type": "boeier"}),
            ("events/", {"name": name}),
            ("fleets/", {"event": 2, "name": "Open"}),
            ("entries/", {"event": 2, "fleet": 2, "boat": 3}),
            ("races/", {"event": 2, "number": 1, "date": str(today()), "starts": [start]}),
        ):
            assert api(server, token, path, body)[0] == 201

    with serving(tmp_path) as server:
        new_race(server, "Before")
        page = log_in(device(server.url), User(username="admin"))
        other = log_in(device(server.url), User(username="admin"))
        other.goto("/races/1/line/")
        delivered = tap(other, "N 0")
        page.goto("/races/2/line/")
        sent(page)
        sent(other)
        refusal = command("restore", backup, "--replace", "--data-dir", data)
        assert refusal[0] == 2 and "Stop it first" in refusal[1]
    unsent = tap(page, "Before")
    assert command("restore", backup, "--replace", "--data-dir", data)[0] == 0
    page.context.set_offline(True)

    with serving(tmp_path, port=server.url.rpartition(":")[2]) as server:
        new_race(server, "After")
        page.context.set_offline(False)
        log_in(page, User(username="admin")).goto("/")
        page.get_by_text("still holds taps").click()
        expect(tile(page, "After")).to_be_enabled()
        sent(page)
        assert api(server, token, "finishes/")[1]["results"] == []
        page.get_by_text("Taps that the server does not have").click()
        assert f'"Before";"{today()} 00:00:00";"{today()} {unsent}"' in saved_sheet(page).decode()
        page.once("dialog", lambda dialog: dialog.accept())
        press(page, "Remove from this device")
        expect(page.locator(".rescue")).to_be_hidden()

        # This one had arrived, but after the backup was made.
        other.get_by_text("Taps that the server does not have").click(**PATIENT)
        expect(other.locator(".rescue ul li")).to_contain_text(f"{delivered} N 0")
