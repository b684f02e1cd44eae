"""Working the finish line as its user does."""

import re
from contextlib import contextmanager
from datetime import datetime, timedelta
from unittest.mock import patch

from django.core.exceptions import BadRequest
from playwright.sync_api import expect

from races.models import Finish
from races.starts.operations import set_start
from tests.browser.conftest import log_in
from tests.builders import AMSTERDAM, Regatta

SYNC = "**/line/sync/"
PATIENT = {"timeout": 30_000}


def race_under_way(admin, boats):
    regatta = Regatta.of(admin, boats)
    started = (datetime.now(AMSTERDAM) - timedelta(hours=1)).replace(microsecond=0)
    race = regatta.race(day=started.date())
    set_start(admin, race.starts.get(), started)
    return regatta, race


def open_line(page, user, race):
    log_in(page, user).goto(f"/races/{race.pk}/line/")
    sent(page)
    return page


def sent(page):
    expect(page.locator("#signal")).to_have_text("All sent", **PATIENT)


def tile(page, sail_number):
    return page.locator(".tiles button", has=page.get_by_text(sail_number, exact=True))


def tap(page, sail_number):
    """Returns the time that the button then shows."""
    tile(page, sail_number).click()
    return re.search(r"\d\d:\d\d:\d\d", page.locator("#dock").inner_text())[0]


def press(page, name):
    page.get_by_role("button", name=name).first.click()


@contextmanager
def nothing_delivered():
    """A tab that has just opened can send a request before Playwright has taken it offline."""
    with patch("races.line.views.carry_out", side_effect=BadRequest):
        yield


def recorded():
    return {
        f.entry.boat.sail_number: f.code or f"{f.finished_at.astimezone(AMSTERDAM):%H:%M:%S}"
        for f in Finish.results()
    }


def show(page, tab):
    page.get_by_role("navigation").get_by_role("button", name=tab, exact=True).click()


@contextmanager
def offline(page):
    page.context.set_offline(True)
    with nothing_delivered():
        yield
    page.context.set_offline(False)
    sent(page)
