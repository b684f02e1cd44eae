"""A boat with two sail plans."""

from decimal import Decimal

import pytest

from measurement.models import Certificate
from races.models import Fleet
from tests.api_caller import Caller
from tests.builders import FIRST_DAY, LAST_DAY, Regatta, boat, certify, declare, today
from tests.forms import import_file, preview, submit
from tests.importing import BOATS, assert_nothing_new, entries_of
from tests.reading import page_text


@pytest.fixture
def yacht(admin, staff):
    """1.004 as usual. 14 m² more adds 0.015 × 14 / 3.5 = 0.060."""
    yacht = certify(admin, boat(admin, "A 1")).boat
    issue = submit(staff, f"/boats/{yacht.pk}/measure/", sail_area_m2="69", sail_plan="Halfwinder")
    submit(staff, issue, valid_from=FIRST_DAY, valid_until=LAST_DAY)
    return yacht


def test_both_certificates_hold_and_the_entry_says_which_counts(admin, staff, yacht):
    assert Certificate.valid_on(today()).count() == 2
    for plan, corrected_s in (("", 3614), ("Halfwinder", 3830)):
        regatta = Regatta.of(admin, {})
        submit(staff, f"/events/{regatta.event.pk}/enter/", boats=yacht.pk, **{f"plan_{yacht.pk}": plan})
        assert regatta.results(regatta.sail({"A 1": "15:00:00"}))["A 1"][0] == corrected_s


def test_the_chosen_plan_outlasts_a_refused_form(admin, staff, yacht):
    regatta = Regatta.of(admin, {})
    refused = submit(staff, f"/events/{regatta.event.pk}/enter/", **{f"plan_{yacht.pk}": "Halfwinder"})
    assert "Tick at least one boat" in page_text(refused)
    submit(staff, refused, boats=yacht.pk)
    assert regatta.entry("A 1").sail_plan == "Halfwinder"


def test_a_remeasurement_starts_from_her_usual_sails_and_replaces_only_that_certificate(staff, yacht):
    submit(staff, submit(staff, f"/boats/{yacht.pk}/measure/", cabin="False"))
    held = {each.sail_plan: each.tcf for each in Certificate.valid_on(today())}
    assert held == {"": Decimal("1.009"), "Halfwinder": Decimal("1.064")}


def test_a_plan_that_was_entered_wrongly_is_flagged_in_the_races_that_she_sailed(admin, staff, yacht):
    regatta = Regatta.of(admin, {})
    submit(staff, f"/events/{regatta.event.pk}/enter/", boats=yacht.pk)
    regatta.publish(regatta.sail({"A 1": "15:00:00"}))
    submit(staff, f"/entries/{regatta.entry('A 1').pk}/", sail_plan="Halfwinder")
    assert "1.004 → 1.064, as her entry now has another sail plan" in page_text(
        staff.get(yacht.get_absolute_url())
    )


def test_declared_ratings_have_plans_too_and_a_misspelt_plan_is_refused(admin, staff, yacht):
    declare(admin, yacht, "0.9")
    declare(admin, yacht, "0.95", sail_plan="halfwinder")
    regatta = Regatta.of(admin, {})
    Fleet.objects.update(system=Fleet.System.DECLARED)
    assert "choose from: Halfwinder" in page_text(
        preview(staff, entries_of(regatta), b"zeilnummer,zeilplan\nA 1,spi")
    )
    import_file(staff, entries_of(regatta), b"zeilnummer,zeilplan\nA 1,HALFWINDER")
    assert regatta.results(regatta.sail({"A 1": "15:00:00"}))["A 1"][0] == 3420
    assert (
        "sail_plan"
        in Caller(staff, admin)("patch", f"entries/{regatta.entry('A 1').pk}/", {"sail_plan": "x"}).json()
    )


def test_the_rating_list_with_both_plans_reads_back(staff, yacht):
    assert_nothing_new(staff, BOATS, staff.get("/boats/ratings.csv?lang=nl").content)
