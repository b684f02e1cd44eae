"""Every page that removes a record."""

import pytest
from django.urls import reverse

from handicap.rule.version import RULE_1963
from measurement.models import RuleVersion
from measurement.rules.operations import save_rule_draft
from races.hearings.operations import save_case
from races.models import Case, Prize
from races.prizes.operations import save_prize
from tests.builders import LAST_DAY, Regatta, at, boat, declare, measure
from tests.forms import submit
from tests.paths import routes
from tests.reading import page_text
from tests.seasons import championship


def unwanted(admin):
    """By route: a record that may go, what it is called, and the page that follows."""
    regatta, yacht = Regatta.of(admin, {"A 1": "1.004"}), boat(admin, "B 2")
    draft = save_rule_draft(admin, RuleVersion(name="Next", effective_from=LAST_DAY), RULE_1963)
    manage, her_page = f"/events/{regatta.event.pk}/manage/", f"/boats/{yacht.pk}/"
    year = championship(admin, Regatta.of(admin, {}))
    cup = save_prize(admin, Prize(championship=year, name="Cup"))
    heard = Regatta.of(admin, {"D 4": None})
    case = Case(event=heard.event, race=heard.race(), kind="inquiry", boat=heard.entry("D 4").boat)
    case.received_at = at("16:00")
    return {
        "case-remove": (
            save_case(admin, case),
            "Scoring inquiry (D 4 Boat D 4)",
            f"/events/{heard.event.pk}/hearings/",
        ),
        "championship-remove": (year, "The year", "/calendar/"),
        "prize-remove": (cup, "Cup (The year)", f"/championships/{year.pk}/prizes/edit/"),
        "boat-remove": (boat(admin, "C 3"), "C 3 Boat C 3", "/boats/"),
        "declared-remove": (declare(admin, yacht, "0.95"), "The rating from Elsewhere", her_page),
        "measurement-remove": (measure(admin, yacht), "The measurement of 1 January 2025", her_page),
        "rule-remove": (draft, "Next", "/rule/"),
        "entry-remove": (regatta.entry("A 1"), "The entry of A 1 Boat A 1", manage),
        "fleet-remove": (regatta.add_fleet("Empty", {}), "Empty", manage),
        "race-remove": (regatta.race(), "Race 1", manage),
        "event-remove": (regatta.event, "Test series", "/calendar/"),
    }


# A notice keeps its number when its content is removed; the board's tests have that.
REMOVALS = [each.name for each in routes() if each.name.endswith("-remove") and each.name != "notice-remove"]


@pytest.mark.parametrize("route", REMOVALS)
def test_it_asks_first_then_removes_and_says_so(admin, staff, route):
    record, name, next_page = unwanted(admin)[route]
    keys = [record.boat_id, record.pk] if route == "declared-remove" else [record.pk]
    asked, stored = staff.get(reverse(route, args=keys)), type(record).objects.filter(pk=record.pk)
    assert stored.exists()
    done = submit(staff, asked)
    assert (stored.exists(), done.wsgi_request.path) == (False, next_page)
    assert f"{name} is removed." in page_text(done)


def test_a_refusal_gives_its_cause_and_offers_no_second_try(admin, staff):
    race = Regatta.of(admin, {"A 1": "1.004"}).sail({"A 1": "15:00:00"})
    said = page_text(submit(staff, f"/races/{race.pk}/remove/"))
    assert "This cannot be removed Race 1 has results, so it stays. It can be abandoned. Back" in said
