"""Every kind of action, made by the finish line itself on a phone without a signal."""

import json
import os
import shutil
from typing import get_args

from playwright.sync_api import expect, sync_playwright

from handicap.club.models import User
from races.line.actions import AnyAction
from tests import ROOT
from tests.browser.at_the_line import open_line, press, show, tap, tile
from tests.browser.conftest import PHONE
from tests.browser.line.test_laps import lap_button
from tests.released.opening import give_committee_a_password
from tests.serving import serving


def unsent_actions(storage):
    """In the order in which they were made."""
    items = [json.loads(text) for key, text in storage.items() if key.startswith("voorgift.outbox.")]
    return [item["action"] for item in sorted(items, key=lambda item: item["order"])]


def storage_after_working_offline(folder, race):
    """`folder` has the restored club in `data`."""
    chromium = shutil.which(os.environ.get("CHROMIUM", "chromium-headless-shell"))
    assert chromium, "Chromium's headless shell is not on the PATH; install it or set CHROMIUM"
    give_committee_a_password(folder / "data")
    with serving(folder, "--demo", PYTHONPATH=str(ROOT)) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium, args=["--disable-background-networking"]
        )
        page = browser.new_page(base_url=server.url, viewport=PHONE, locale="en-GB")
        open_line(page, User(username="committee"), race).context.set_offline(True)
        _work_the_line(page)
        expect(page.locator("#signal")).to_contain_text("No signal")
        storage = page.evaluate("({ ...localStorage })")
    kinds = {kind.__struct_config__.tag for kind in get_args(AnyAction)}
    assert {action["kind"] for action in unsent_actions(storage)} == kinds
    # The pass is signed with the secret key, so it is of no use to a restored club.
    return {key: storage[key] for key in sorted(storage) if not key.startswith("voorgift.pass.")}


def _work_the_line(page):
    press(page, "1 to decide")
    press(page, "Use:")

    show(page, "Finish")
    lap_button(page, "R 1").click()
    lap_button(page, "R 2").click()
    press(page, "Undo")
    tap(page, "R 3")
    press(page, "Time now")
    press(page, "Name 1 tapped")
    tile(page, "R 6").click()

    press(page, "Late entry")
    page.get_by_label("Sail number", exact=True).fill("R 99")
    page.get_by_role("combobox").select_option(label="Lange baan")
    press(page, "Enter her")
    tap(page, "R 99")

    show(page, "Check-in")
    press(page, "R 7")
    page.get_by_label("Code for R 4").select_option("DUTY")

    show(page, "Start")
    shortened, abandoned = (page.get_by_role("region", name=name) for name in ("Lange baan", "Korte baan"))
    press(shortened, "More")
    press(page, "Shorten the course")
    page.get_by_label("Finish at").fill("ton 2")
    press(page, "Save")
    press(abandoned, "More")
    press(page, "Abandon")
