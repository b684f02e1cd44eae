"""From three events to the prize-giving, and twelve races on a phone."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import log_in
from tests.browser.test_main_job import click, fill
from tests.reading import pdf_text
from tests.seasons import event

pytestmark = pytest.mark.browser

SCORES = "[...document.querySelectorAll('.standings tbody tr:first-child td:not(.net, .total)')]"


def test_three_events_become_a_championship_with_its_prize_list(site, device, admin, committee):
    for name, order in (("Spring", "A B C"), ("Summer", "B A D"), ("Autumn", "C D B")):
        event(admin, name, order)
    page = log_in(device(site), committee)
    page.goto("/")
    click(page, "New championship")
    for name in ("Spring", "Summer", "Autumn"):
        page.get_by_label(name).check()
    fill(page, {"Name": "The year", "Number of best scores that count": "2"})
    click(page, "Create")
    # B 2+1 and A 1+2, of whom B did better in the last event; C 3+1; D 3+2.
    expect(page.locator("tbody .net")).to_have_text(["3", "3", "4", "5"])
    click(page, "Review and publish")
    click(page, "Publish as final")
    click(page, "Prize list")
    click(page, "Set up the prizes")
    click(page, "Add a prize")
    fill(page, {"Name": "The cup"})
    page.get_by_label("A trophy that is passed on").check()
    click(page, "Save")
    click(page, "Save")

    sailor = device(site)
    sailor.goto("/")
    click(sailor, "The year")
    click(sailor, "Prize list")
    expect(sailor.locator("main h2, .rows strong")).to_have_text(
        ["Open", "Boat C", "Boat A", "Boat B", "The cup", "Boat B"]
    )
    printed = pdf_text(
        sailor.request.get(sailor.get_by_role("link", name="PDF").get_attribute("href")).body()
    )
    assert "3 Boat C C 4 points 2 Boat A A 3 points 1 Boat B B 3 points" in printed
    click(sailor, "Past winners")
    expect(sailor.get_by_role("listitem").filter(has_text="2025")).to_contain_text("Boat B")


def test_twelve_races_are_all_in_view_on_a_phone_and_in_step_with_their_heading(site, device, admin):
    regatta = event(admin, "Wednesdays", *["A B C:DNF", "B A"] * 6)
    page = device(site)
    page.goto(regatta.event.get_absolute_url())
    boxes = page.evaluate(f"{SCORES}.map((cell) => cell.getBoundingClientRect().toJSON())")
    headings = [each.bounding_box() for each in page.locator(".standings thead th:has(a)").all()]
    assert len(boxes) == 12 and len({box["top"] for box in boxes}) == 1
    assert min(box["left"] for box in boxes) >= 0 and max(box["right"] for box in boxes) <= 360
    assert [round(box["left"]) for box in boxes] == [round(box["x"]) for box in headings]
