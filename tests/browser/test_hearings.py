"""A protest on a phone, from her row in the results to the corrected result."""

import pytest

from tests.browser.conftest import log_in
from tests.browser.test_accessibility import faults
from tests.builders import Regatta
from tests.reading import public_race

pytestmark = pytest.mark.browser


def test_a_protest_goes_from_her_result_to_the_correction_and_the_board(site, device, admin, client):
    regatta = Regatta.of(admin, dict.fromkeys("ABC", "1.004"))
    race = regatta.sail({"A": "15:00:00", "B": "15:01:00", "C": "15:02:00"})
    regatta.publish(race)
    sailor, committee, found = device(site), log_in(device(site), admin), {}

    sailor.goto(race.get_absolute_url())
    row = sailor.locator(".results details").nth(1)
    row.locator("summary").click()
    row.get_by_role("link", name="Inquiry, protest or redress").click()
    sailor.get_by_label("Protest: another boat").check()
    sailor.get_by_label("Protested boat").select_option(label="A Boat A")
    sailor.get_by_label("What happened?").fill("No room at the leeward mark")
    sailor.get_by_label("Your name").fill("Secret Sailor")
    found["form"] = faults(sailor)
    sailor.get_by_role("button", name="Send to the committee").dblclick()
    sailor.get_by_text("The committee has received this").wait_for()
    found["her page"] = faults(sailor)

    committee.goto("/")
    committee.get_by_role("link", name="See what has come in").click()
    committee.get_by_role("link", name="B Boat B against A Boat A").click()
    committee.get_by_role("link", name="Record the decision").click()
    committee.get_by_label("Upheld").check()
    committee.get_by_label("She gets").first.select_option("DSQ")
    committee.get_by_role("button", name="Record the decision").click()
    committee.get_by_text("This will change").wait_for()
    found["preview"] = faults(committee)
    committee.get_by_role("button", name="Publish the correction").click()
    committee.get_by_text("Version 2 of the results is published").wait_for()

    sailor.goto(f"/events/{race.event_id}/notices/")
    found["board"], posted = faults(sailor), sailor.locator("main").inner_text()
    assert "A Boat A: DSQ" in posted and "leeward" not in posted
    assert public_race(client, race) == {"B": "1", "C": "2", "A": "4 DSQ"}
    assert {name: listed for name, listed in found.items() if listed} == {}
