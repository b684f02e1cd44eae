"""The pages that exist only with a mail server, at 360 px."""

import pytest

from handicap.club.mail.outbox import post_mail
from tests.browser.conftest import log_in
from tests.browser.test_accessibility import faults
from tests.builders import Regatta
from tests.mailing import paths_in

pytestmark = pytest.mark.browser

LONG_ADDRESS = f"{'long' * 15}@example.org"


def test_a_sailor_gets_results_by_mail_and_stops_them(site, device, admin, smtp):
    regatta = Regatta.of(admin, {"A 1": "1.004"})
    page, found = device(site), []

    def press(button, text_that_follows):
        page.get_by_role("button", name=button).click()
        page.get_by_text(text_that_follows).wait_for()

    page.goto(regatta.event.get_absolute_url())
    page.get_by_role("link", name="Results by mail").click()
    page.get_by_label("Your email address").fill(LONG_ADDRESS)
    found += faults(page)
    press("Mail me the results", "Look in your mailbox")
    found += faults(page)
    page.goto(paths_in(smtp.deliver()[0].get_content())[0])
    press("Yes, mail me the results", "It is confirmed")
    regatta.publish(regatta.sail({"A 1": "15:00:00"}))
    page.goto(paths_in(smtp.deliver()[0].get_content())[-1])
    found += faults(page)
    press("Stop these mails", "These mails are stopped")
    regatta.publish(regatta.sail({"A 1": "15:00:00"}))
    assert (smtp.deliver(), found) == ([], [])


def test_the_outbox_fits_a_phone(site, device, admin, smtp):
    smtp.answers = {LONG_ADDRESS: f"550 <{LONG_ADDRESS}>: unknown", "later@example.org": "451 Try later"}
    for address in smtp.answers:
        post_mail(address, "A subject", "A text")
    smtp.deliver()
    page = log_in(device(site), admin)
    page.goto("/club/mail/")
    assert page.locator("#outbox li").count() == 2
    assert faults(page) == []
