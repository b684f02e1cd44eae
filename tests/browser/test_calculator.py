"""The calculator on a phone."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import PHONE
from tests.browser.test_accessibility import faults
from tests.builders import boat
from tests.measurement.calculator.boats import certify_by_sails

pytestmark = pytest.mark.browser


@pytest.fixture
def certificate(admin, site):
    return certify_by_sails(admin, boat(admin, "A 1"), "9.5")


def test_the_answer_stays_in_view_and_the_address_follows_what_she_types(site, device, certificate):
    page = device(site, locale="nl-NL")
    page.goto(f"/calculator/?boat={certificate.boat_id}")
    answer, height = page.locator(".running"), page.locator("[data-field=fore_height]")
    expect(answer).to_have_text("TCF1,004 zoals op de meetbrief")

    height.locator("input").fill("1050")
    expect(answer).to_contain_text("Controleer de maten")
    expect(height).to_contain_text("centimeters")

    height.locator("input").fill("10,5")
    expect(answer).to_have_text("TCF1,012 kost 28 s per uur")  # 3600 × 1.004 / 1.012 = 3571.5
    expect(page.locator(".errorlist")).to_have_count(0)
    expect(page.locator(".edge.typed")).to_have_count(1)
    assert page.evaluate("scrollY") > 400
    expect(answer).to_be_in_viewport(ratio=1)
    assert page.url == f"{site}/calculator/?certificate={certificate.number}&fore_height=10%2C5"
    assert faults(page) == []

    page.get_by_role("link", name="EN, English").click()
    expect(answer).to_have_text("TCF1.012 costs 28 s an hour")

    page.context.set_offline(True)
    height.locator("input").fill("11")
    expect(answer).to_have_text("TCF– No connection, so nothing is worked out")


def test_it_works_without_a_script(browser, site, certificate):
    with browser.new_context(
        base_url=site, viewport=PHONE, locale="en", java_script_enabled=False
    ) as context:
        page = context.new_page()
        page.goto(f"/calculator/?boat={certificate.boat_id}")
        page.get_by_label("Propeller", exact=True).select_option("3-blade")
        page.get_by_role("button", name="Work it out").click()
        expect(page.get_by_text("That gains her 36 seconds an hour.")).to_be_in_viewport()
