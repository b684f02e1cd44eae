"""The browser's Back button, on a page whose list has changed meanwhile."""

from tests.browser.conftest import log_in
from tests.builders import Regatta, boat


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
