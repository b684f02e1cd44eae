"""What each release's finish line wrote, offline, in the race that is under way in its backup."""

import json
from contextlib import contextmanager
from datetime import datetime

import pytest
from playwright.sync_api import expect

from handicap.club.models import User
from tests import ROOT
from tests.browser.at_the_line import sent, show
from tests.browser.conftest import log_in
from tests.browser.line.test_laps import lap_button
from tests.builders import AMSTERDAM
from tests.club_on_disk import sql
from tests.released import BACKUPS, RELEASED, beside
from tests.released.opening import give_committee_a_password, restore
from tests.released.phone import unsent_actions
from tests.serving import serving

pytestmark = [pytest.mark.browser, pytest.mark.kills]


def storage_of(backup):
    return json.loads(beside(backup, "phone").read_text(encoding="utf-8"))


@contextmanager
def delivered(device, folder, backup):
    """The finish line of that phone, once it has sent everything to the restored club."""
    storage = storage_of(backup)
    (race,) = (key.rpartition(".")[2] for key in storage if key.startswith("voorgift.race."))
    give_committee_a_password(restore(backup, folder / "data"))
    with serving(folder, "--demo", PYTHONPATH=str(ROOT)) as server:
        page = log_in(device(server.url), User(username="committee"))
        page.evaluate("(stored) => Object.assign(localStorage, stored)", storage)
        page.goto(f"/races/{race}/line/")
        sent(page)
        yield page


def test_taps_that_version_0_1_left_on_a_phone_are_delivered(device, tmp_path):
    with delivered(device, tmp_path, RELEASED / "0.1.0.zip") as page:
        expect(page.get_by_text("to decide")).to_be_hidden()
        show(page, "Start")
        expect(page.get_by_role("region", name="Grote klasse")).to_contain_text("Abandoned")
        show(page, "Check-in")
        expect(page.get_by_role("button", name="VC 90")).to_have_attribute("aria-pressed", "true")
        page.get_by_role("link", name="Finishes").click()
        for sail_number, result in (
            ("RE 11", "11:25:10"),
            ("RE 48", "11:26:05"),
            ("GD 36", "11:27:30"),
            ("JD 17", "RET"),
        ):
            expect(page.get_by_role("row", name=sail_number)).to_contain_text(result)
        expect(page.get_by_text("11:25:40")).to_be_hidden()  # it was undone


@pytest.mark.parametrize("backup", BACKUPS[1:], ids=lambda path: path.stem)
def test_every_kind_of_action_that_a_later_release_left_on_a_phone_is_delivered(device, tmp_path, backup):
    """`tests/released/phone.py` tells what was pressed."""
    actions = unsent_actions(storage_of(backup))
    finished, named, late = (
        f"{datetime.fromtimestamp(action['time'], AMSTERDAM):%H:%M:%S}"
        for action in actions
        if action["kind"] == "time"
    )
    with delivered(device, tmp_path, backup) as page:
        assert [key for key in page.evaluate("Object.keys(localStorage)") if "refused" in key] == []
        expect(page.get_by_text("to decide")).to_be_hidden()
        for sail_number, laps in (("R 1", "1 done"), ("R 2", "0 done"), ("R 3", "2 laps")):
            expect(lap_button(page, sail_number)).to_contain_text(laps)
        show(page, "Start")
        expect(page.get_by_role("region", name="Lange baan")).to_contain_text("Course shortened")
        expect(page.get_by_role("region", name="Korte baan")).to_contain_text("Abandoned")
        show(page, "Check-in")
        expect(page.get_by_role("button", name="R 7")).to_have_attribute("aria-pressed", "true")
        page.get_by_role("link", name="Finishes").click()
        results = {"R 3": finished, "R 4": "DUTY", "R 6": named, "R 99": late}
        for sail_number, result in results.items():
            expect(page.get_by_role("row", name=sail_number)).to_contain_text(result)
    data = tmp_path / "data"
    receipts = {receipt for (receipt,) in sql(data, "SELECT id FROM races_receipt")}
    assert {action["id"].replace("-", "") for action in actions} <= receipts
    (chosen,) = (action["tap"].replace("-", "") for action in actions if action["kind"] == "accept")
    assert sql(data, f"SELECT state FROM races_tap WHERE id = '{chosen}'") == [("counted",)]
