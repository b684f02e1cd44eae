"""The browser's Back button, on a page whose list has changed meanwhile."""

import pytest
from playwright.sync_api import expect

from races.models import Event
from tests.browser.conftest import log_in
from tests.builders import Regatta, boat

pytestmark = pytest.mark.browser


def test_going_back_after_entering_a_boat_ticks_no_other(site, device, admin):
    event = Regatta.of(admin, {"A": "1.004"}).event
    for sail_number in "BCD":
        boat(admin, sail_number)
    page = log_in(device(site), admin)
    page.goto(f"/events/{event.pk}/enter/")
    page.get_by_label("Boat B").check()
    with page.expect_navigation():
        page.locator("main .actions button").click()
    page.go_back(wait_until="networkidle")
    assert event.entries.count() == 2
    assert page.locator("[name=boats]").count() == 2
    assert page.locator("[name=boats]:checked").count() == 0


def test_saving_a_new_event_again_after_back_makes_no_second_one(site, device, committee):
    page = log_in(device(site), committee)
    page.goto("/events/new/")
    page.get_by_label("Name", exact=True).fill("Spring race")
    page.get_by_role("button", name="Create").click()
    page.wait_for_url("**/manage/")
    page.go_back()
    expect(page.get_by_label("Name", exact=True)).to_have_value("Spring race")
    page.get_by_role("button", name="Create").click()
    expect(page.get_by_text("nothing was done twice")).to_be_visible()
    assert Event.objects.count() == 1
