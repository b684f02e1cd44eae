"""The lap button on a phone of 360 px."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from uuid import uuid4

import pytest
from playwright.sync_api import expect

from handicap.scoring.model import Options, OwnCode
from races.events.operations import set_scoring
from races.models import Finish, Lap
from races.starts.operations import set_course
from tests.browser.at_the_line import offline, open_line, press, race_under_way, recorded, sent, show, tap

pytestmark = pytest.mark.browser


def lap_button(page, sail_number):
    return page.locator(".pair", has=page.get_by_text(sail_number, exact=True)).locator(".lap")


def test_laps_are_counted_undone_and_saved_without_a_signal(site, device, admin, committee):
    regatta, race = race_under_way(admin, {"VB 1": "1.004", "VB 2": "0.784"})
    set_course(admin, race.starts.get(), {"counts_laps": True})
    earlier = datetime.now(UTC) - timedelta(minutes=30)
    Lap.objects.create(id=uuid4(), race=race, entry=regatta.entry("VB 1"), time=earlier, device="TWO")
    page = open_line(device(site), committee, race)
    with offline(page):
        lap_button(page, "VB 2").click()
        expect(lap_button(page, "VB 2")).to_contain_text("1 done")
        press(page, "Undo")
        expect(lap_button(page, "VB 2")).to_contain_text("0 done")
        lap_button(page, "VB 1").click()
        expect(page.locator("#dock")).to_contain_text("Lap 2: VB 1")
        # She turns out to finish on this crossing.
        tap(page, "VB 1")
        expect(lap_button(page, "VB 1")).to_have_text("2 laps")
        page.get_by_text("Show or save what is unsent").click()
        with page.expect_download() as saved:
            press(page, "Save as a finish sheet")
        heading, row = Path(saved.value.path()).read_text(encoding="utf-8-sig").splitlines()
        assert heading.endswith('"laps"') and row.endswith('"2"')
    assert [finish.laps for finish in Finish.results()] == [2]
    expect(lap_button(page, "VB 1")).to_have_text("2 laps")


def test_an_own_code_is_offered_and_a_plain_race_has_no_lap_button(site, device, admin, committee):
    regatta, race = race_under_way(admin, {"VB 1": "1.004"})
    set_scoring(admin, regatta.event, Options(own_codes=(OwnCode("DUTY", came_to_start=False),)))
    page = open_line(device(site), committee, race)
    expect(page.locator(".lap")).to_have_count(0)
    show(page, "Check-in")
    page.get_by_label("Code for VB 1").select_option("DUTY")
    sent(page)
    assert recorded() == {"VB 1": "DUTY"}
