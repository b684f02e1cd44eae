"""Two records of one boat."""

from datetime import date

import pytest

from handicap.club.models import AuditEntry
from measurement.merging.operations import merge_boats
from measurement.models import Boat, Certificate, HullData
from races.publishing.outcome import outcome_of
from tests.api_caller import Caller
from tests.builders import Regatta, boat, certify, declare, today
from tests.forms import preview, submit
from tests.importing import BOATS
from tests.reading import page_text, public_standings


@pytest.fixture
def twins(admin):
    """Each has won an event of her own."""
    regattas = (
        Regatta.of(admin, {"A 1": "1.004", "X": "0.784"}),
        Regatta.of(admin, {"B 2": "0.921", "Y": "0.784"}),
    )
    for regatta, boats in zip(regattas, (("A 1", "X"), ("B 2", "Y")), strict=True):
        regatta.publish(regatta.sail(dict(zip(boats, ("15:00:00", "15:50:00"), strict=True))))
    return regattas, Boat.objects.get(sail_number="A 1"), Boat.objects.get(sail_number="B 2")


def test_the_same_register_number_is_queried_in_the_form_and_in_an_import(admin, staff):
    boat(admin, "A 1", register_number="0077")
    asked = submit(staff, "/boats/new/", sail_number="B 2", name="Other", type="boeier", register_number="77")
    assert "A 1 Boat A 1 is already in the register" in page_text(asked) and Boat.objects.count() == 1
    content = b"sail_number,name,type,register_number\nC 3,Third,boeier,77"
    assert "Is this A 1 Boat A 1? She has the same register number" in page_text(
        preview(staff, BOATS, content)
    )
    assert "may be the same boat as A 1 Boat A 1" in page_text(submit(staff, asked, another_number="on"))


@pytest.mark.parametrize(
    ("length", "register_number", "is_queried"), [("8.55", "", True), ("9.2", "", False), ("8.5", "2", False)]
)
def test_the_same_name_and_sizes_are_queried_when_she_is_measured(
    admin, staff, length, register_number, is_queried
):
    certify(admin, boat(admin, "A 1", name="De Zwaluw", register_number="1"))
    other = boat(admin, "B 2", name="de zwaluw", register_number=register_number)
    saved = submit(staff, f"/boats/{other.pk}/measure/", length_m=length, beam_m="3.5", sail_area_m2="55")
    assert ("She has the same name and sizes" in page_text(saved)) == is_queried


def test_one_boat_remains_with_the_history_of_both_and_no_result_changes(admin, staff, twins):
    regattas, first, second = twins
    declare(admin, second, "0.95")
    HullData.objects.bulk_create(
        [HullData(boat=first, crew_kg=300), HullData(boat=second, crew_kg=1, draught_m=1)]
    )
    Boat.objects.filter(pk=second.pk).update(owner="The Owner", build_year=1910)
    before = [public_standings(staff, regatta.event) for regatta in regattas]
    page, other_tab = (staff.get(f"/boats/{first.pk}/merge/?with={second.pk}") for _ in range(2))
    assert "(TCF 1.004), and B has" in page_text(page) and Certificate.valid_on(today()).count() == 4
    hers = page_text(submit(staff, page, into=first.pk))
    assert (
        "Formerly: B 2 Boat B 2" in hers
        and hers.count("Test series, Open") == 2
        and "still use another" not in hers
    )
    assert "may have been merged already" in page_text(submit(staff, other_tab, into=second.pk))
    first.refresh_from_db()
    assert (first.owner, first.build_year, first.declared_ratings.count()) == ("The Owner", 1910, 1)
    assert list(HullData.objects.values_list("boat", "crew_kg", "draught_m")) == [(first.pk, 300, 1)]
    assert str(Certificate.valid_on(today()).get(boat=first).tcf) == "1.004"
    assert Certificate.valid_on(date(2025, 6, 14)).filter(boat=first).count() == 2
    assert [public_standings(staff, regatta.event) for regatta in regattas] == before
    assert not any(outcome_of(regatta.event).has_changes for regatta in regattas)
    assert staff.get(second.get_absolute_url())["Location"] == first.get_absolute_url()
    assert AuditEntry.objects.filter(verb="merged").count() == 1


def test_a_boat_that_was_entered_twice_keeps_the_results_of_both_entries(admin, client):
    regatta = Regatta.of(admin, {"A 1": "1.004", "1": "1.004", "X": "0.784"})
    regatta.sail({"A 1": "15:00:00", "1": "DNC", "X": "15:50:00"})
    regatta.sail({"A 1": "DNC", "1": "15:00:00", "X": "15:50:00"})
    goes, stays = (regatta.entry(number).boat_id for number in ("1", "A 1"))
    assert Caller(client, admin)("post", f"boats/{goes}/merge/", {"into": stays}).json()["id"] == stays
    assert public_standings(client, regatta.event) == {"Open": ["A 1: 1, 1 = 2", "X: 2, 2 = 4"]}


def test_two_boats_that_raced_each_other_are_not_merged(admin, measurer, client, twins):
    _regattas, first, _second = twins
    rival, rows = Boat.objects.get(sail_number="X"), AuditEntry.objects.exclude(model="club.apitoken")
    count, path = rows.count(), f"boats/{first.pk}/merge/"
    assert Caller(client, measurer)("post", path, {"into": rival.pk}).status_code == 403
    assert (
        "Both have a result in race 1"
        in Caller(client, admin)("post", path, {"into": rival.pk}).content.decode()
    )
    assert Caller(client, admin)("post", path, {"into": first.pk}).status_code == 400
    assert rows.count() == count


@pytest.mark.parametrize(("hers", "scale"), [(None, 10), ({"speeds_ms": [1], "forces_n": [80]}, None)])
def test_a_towing_test_keeps_its_own_scale_in_a_merge(admin, twins, hers, scale):
    _regattas, first, second = twins
    of_a_model = {"speeds_ms": [0.5], "forces_n": [1]}
    HullData.objects.create(boat=first, towing_test=hers, towing_depth_m=3)
    HullData.objects.create(boat=second, towing_test=of_a_model, model_scale=10)
    merge_boats(admin, second, first)
    kept = HullData.objects.get()
    assert (kept.towing_test, kept.model_scale) == (hers or of_a_model, scale)
    assert kept.towing_depth_m == (3 if hers else None)
