import pytest
from playwright.sync_api import expect

from tests.browser.conftest import log_in
from tests.browser.test_accessibility import faults
from tests.builders import Regatta
from tests.races.notices.pdfs import pdf

pytestmark = pytest.mark.browser


def test_a_notice_goes_from_the_committees_phone_to_a_board_that_is_open(site, device, committee):
    board = f"/events/{Regatta.of(committee, {}).event.pk}/notices/"
    sailor, page = device(site), log_in(device(site), committee)
    sailor.goto(board)

    def choose(content):
        page.get_by_label("PDF").set_input_files(
            {"name": "a.pdf", "mimeType": "text/plain", "buffer": content}
        )

    page.goto(board)
    page.get_by_role("link", name="Post a notice").click()
    page.get_by_label("Title").fill("Course")
    page.get_by_label("Text").fill(f"Mark 3 to port. https://example.org/{'chart' * 20}")
    choose(bytes(10 * 1024 * 1024 + 1))
    expect(page.get_by_label("PDF")).to_have_js_property(
        "validationMessage", "The file is larger than 10 MB."
    )
    choose(b"A Word file")
    page.get_by_role("button", name="Post on the board").click()
    expect(page.get_by_text("This is not a PDF")).to_be_visible()
    assert faults(page) == []
    choose(pdf())
    page.get_by_role("button", name="Post on the board").click()
    page.get_by_role("link", name="Change or withdraw").click()
    page.get_by_role("link", name="Edit").click()
    page.get_by_label("Title").fill("Short course")
    page.get_by_role("button", name="Post on the board").click()
    expect(page.get_by_text("Version 2 is on the board")).to_be_visible()

    sailor.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(sailor.get_by_role("heading", name="Notice 1: Short course")).to_be_visible()
    assert sailor.request.get(sailor.get_by_role("link", name="PDF").get_attribute("href")).body() == pdf()
    assert faults(sailor) == []
    sailor.get_by_role("link", name="Earlier versions").click()
    sailor.get_by_text("Version 1").click()
    expect(sailor.get_by_text("This no longer applies")).to_be_visible()
    assert faults(sailor) == []
