"""A sailor chooses her boat on her phone."""

from datetime import timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.test_accessibility import faults
from tests.builders import Regatta, today

pytestmark = pytest.mark.browser

MARKED = "[data-boat][aria-current]"


@pytest.fixture
def regatta(site, admin):
    return Regatta.of(admin, {"A 1": "1.004", "A 2": "1.004", "A 3": "1.004"})


def test_she_chooses_once_and_finds_her_start_and_her_rows(site, device, regatta):
    regatta.publish(regatta.sail({"A 1": "15:00:00", "A 2": "15:10:00", "A 3": "DNF"}))
    live = regatta.sail({"A 1": "15:00:00"})
    regatta.race("19:05", day=today() + timedelta(days=3))
    page = device(site)
    page.goto("/")
    page.get_by_role("link", name="Choose your boat").click()
    page.get_by_role("listitem").filter(has_text="A 2").get_by_role("button").click()
    card = page.locator("[data-my-boat]")
    expect(card).to_contain_text(", 19:05")
    expect(card).to_contain_text("Place 2 of 3")
    assert faults(page) == []

    card.get_by_role("link", name="Standings").click()
    row = page.locator(f".standings {MARKED}")
    expect(row).to_contain_text("A 2")
    assert row.locator("th").evaluate("(cell) => getComputedStyle(cell).boxShadow") != "none"
    assert faults(page) == []

    page.goto(live.get_absolute_url(), wait_until="networkidle")
    expect(page.locator(f".results {MARKED}")).to_have_count(0)
    regatta.finish(live, {"A 2": "15:05:00"})
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(page.locator(f".results {MARKED}")).to_contain_text("A 2")

    page.goto(f"{regatta.event.get_absolute_url()}screen/")
    page.evaluate(
        "(boat) => (document.querySelector('tr').dataset.boat = boat)", str(regatta.entry("A 2").boat_id)
    )
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    assert page.locator(MARKED).count() == 0

    page.route("**/my-boat/", lambda route: route.abort())
    page.goto("/")
    expect(card).to_contain_text("could not be fetched")
    page.unroute("**/my-boat/")
    card.get_by_role("link", name="My boat").click()
    page.get_by_role("button", name="Forget my boat").click()
    expect(page.get_by_role("link", name="Choose your boat")).to_be_visible()
