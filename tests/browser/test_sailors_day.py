"""On a phone, without an account: from an entry, through the race and a protest, to the correction."""

from datetime import timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import log_in
from tests.browser.test_accessibility import faults
from tests.browser.test_main_job import click, fill
from tests.builders import Regatta, boat, certify, today
from tests.mailing import paths_in
from tests.reading import public_race

pytestmark = pytest.mark.browser


def test_from_an_entry_to_the_corrected_result(site, device, admin, client, smtp):
    regatta = Regatta.of(admin, {"A": "1.004", "C": "1.004"})
    race = regatta.race(day=today() - timedelta(days=1))
    certify(admin, boat(admin, "VB 12", name="Zwaluw"), "0.921")
    sailor, committee, found = device(site), log_in(device(site), admin), {}

    committee.goto(f"/events/{race.event_id}/manage/")
    click(committee, "Online entry")
    committee.get_by_label("Sailors can enter themselves").check()
    click(committee, "Save")

    sailor.goto("/")
    click(sailor, "Enter your boat")
    click(sailor, "VB 12 Zwaluw")
    expect(sailor.get_by_text("Her rating is valid for this event.")).to_be_visible()
    fill(sailor, {"Helm": "Her helm", "Email address": "helm@example.org"})
    sailor.get_by_role("button", name="Send the request").dblclick()
    expect(sailor.get_by_text("Your request to enter is received")).to_be_visible()
    click(sailor, "Copy")
    expect(sailor.get_by_role("button", name="Copied")).to_be_visible()
    own_page = sailor.url.replace(site, "http://club.example.org")
    sailor.goto("/boats/")
    sailor.get_by_role("searchbox").press("Control+V")
    expect(sailor.get_by_role("searchbox")).to_have_value(own_page)

    committee.goto("/")
    click(committee, "Answer")
    committee.get_by_role("checkbox", name="VB 12 Zwaluw").check()
    click(committee, "Accept")
    expect(committee.get_by_text("Accepted: VB 12 Zwaluw.")).to_be_visible()
    _receipt, accepted = smtp.deliver()
    sailor.goto(paths_in(accepted.get_content())[0])
    expect(sailor.get_by_text("You are entered.")).to_be_visible()

    # 3600 × 1.004 = 3614 s, 3960 × 0.921 = 3647 s and 3720 × 1.004 = 3735 s.
    committee.goto(f"/races/{race.pk}/finishes/")
    for number, time in {"A": "150000", "VB 12": "150600", "C": "150200"}.items():
        committee.locator("[name=boat]").fill(number)
        committee.locator("[name=finish]").fill(time)
        with committee.expect_navigation():
            committee.keyboard.press("Enter")
    committee.goto(f"/events/{race.event_id}/publish/")
    committee.get_by_role("button", name="Publish").click()
    committee.get_by_text("Version 1 of the results is published").wait_for()
    assert public_race(client, race) == {"A": "1", "VB 12": "2", "C": "3"}

    sailor.goto(race.get_absolute_url())
    row = sailor.locator(".results details", has_text="1:00:47")
    row.locator("summary").click()
    row.get_by_role("link", name="Inquiry, protest or redress").click()
    sailor.get_by_label("Protest: another boat").check()
    sailor.get_by_label("Protested boat").select_option(label="A Boat A")
    fill(sailor, {"What happened?": "No room at the leeward mark", "Your name": "Her helm"})
    sailor.get_by_role("button", name="Send to the committee").dblclick()
    sailor.get_by_text("The committee has received this").wait_for()
    found["her page"] = faults(sailor)

    committee.goto("/")
    click(committee, "See what has come in")
    committee.get_by_role("link", name="VB 12 Zwaluw against A Boat A").click()
    click(committee, "Record the decision")
    committee.get_by_label("Upheld").check()
    committee.get_by_label("She gets").first.select_option("DSQ")
    committee.get_by_role("button", name="Record the decision").click()
    committee.get_by_text("This will change").wait_for()
    found["preview"] = faults(committee)
    click(committee, "Publish the correction")
    committee.get_by_text("Version 2 of the results is published").wait_for()

    sailor.goto(f"/events/{race.event_id}/notices/")
    found["board"], posted = faults(sailor), sailor.locator("main").inner_text()
    assert "A Boat A: DSQ" in posted and "leeward" not in posted
    sailor.goto(race.get_absolute_url())
    expect(sailor.locator(".results summary").first).to_contain_text("Zwaluw")
    assert public_race(client, race) == {"VB 12": "1", "C": "2", "A": "4 DSQ"}
    assert {name: listed for name, listed in found.items() if listed} == {}
