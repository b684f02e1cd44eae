"""From the race page to her allowances, and her times to beat as the boats come in."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_accessibility import faults
from tests.builders import Regatta

pytestmark = pytest.mark.browser


def test_a_sailor_finds_her_allowances_and_follows_her_times(admin, site, device):
    regatta = Regatta.of(admin, {"A": "1.004", "B": "0.784"})
    regatta.add_fleet("Large", {"C": "1.079"})
    race, page = regatta.race(), device(site)
    page.goto(race.get_absolute_url())
    page.get_by_text("what does your boat give or get").click()
    page.get_by_role("link", name="B Boat B").click()
    expect(page.get_by_role("row", name="Boat A")).to_contain_text("you get 789")
    page.get_by_text("Another race or fleet").click()
    assert faults(page) == []
    page.get_by_label("Fleet").select_option(label="Test series · Large")
    page.get_by_role("button", name="Show").click()
    expect(page.get_by_role("row", name="Boat C")).to_contain_text("you get 984")  # 2822.4 / 1.079 = 2615.8

    page.go_back()
    page.get_by_role("link", name="Times to beat").click()
    expect(page.get_by_text("as soon as a boat of her fleet")).to_be_visible()
    page.wait_for_load_state("networkidle")
    regatta.finish(race, {"A": "15:00:00"})
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(page.get_by_role("row", name="Boat A")).to_contain_text("15:16:49")
    assert faults(page) == []
    for path in (race.get_absolute_url(), f"/events/{race.event_id}/screen/"):
        page.goto(path)
        expect(page.get_by_role("row", name="Boat B")).to_contain_text("15:16:49")
        assert faults(page) == []
