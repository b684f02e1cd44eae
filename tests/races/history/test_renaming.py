"""A boat that is sold, renamed or renumbered."""

import pytest

from measurement.models import Certificate
from races.publishing.outcome import outcome_of
from tests.builders import LAST_DAY, Regatta, today
from tests.forms import import_file, preview, submit
from tests.importing import BOATS
from tests.reading import page_text, pdf_text, public_race, public_standings


@pytest.fixture
def regatta(admin):
    regatta = Regatta.of(admin, {"A 2": "0.784"})
    regatta.enter({"A 1": "1.004"}, name="Zwaluw", owner="First Owner", register_number="77")
    regatta.publish(regatta.sail({"A 1": "15:00:00", "A 2": "15:30:00"}))
    regatta.yacht = regatta.entry("A 1").boat
    return regatta


def edit(staff, regatta, **changes):
    return submit(staff, f"/boats/{regatta.yacht.pk}/edit/", **changes)


def test_past_results_keep_her_name_and_call_for_no_correction(regatta, staff):
    first = regatta.event.races.get()
    assert "Formerly: A 1 Zwaluw" in page_text(edit(staff, regatta, sail_number="B 9", name="Meeuw"))
    assert not outcome_of(regatta.event).has_changes
    assert all("B 9" in page_text(staff.get("/boats/", {"q": text})) for text in ("zwaluw", "a1"))
    second = regatta.sail({"B 9": "15:00:00", "A 2": "15:30:00"})
    assert not outcome_of(regatta.event, [second]).has_changes
    regatta.publish(second)
    assert "Zwaluw A 1" in page_text(staff.get(first.get_absolute_url()))
    assert [list(public_race(staff, race)) for race in (first, second)] == [["A 1", "A 2"], ["B 9", "A 2"]]
    assert public_standings(staff, regatta.event)["Open"][0] == "B 9: 1, 1 = 2"
    edit(staff, regatta, name="Stern")
    assert not outcome_of(regatta.event).has_changes


def test_a_slip_is_mended_in_past_results_and_is_no_former_name(regatta, staff):
    assert "Formerly" not in page_text(edit(staff, regatta, name="Zwaluwe", mends_a_slip="on"))
    assert (
        outcome_of(regatta.event).results.fleets[0].fleet.boats[str(regatta.entry("A 1").pk)].name
        == "Zwaluwe"
    )


def test_a_rename_in_an_import_counts_too(regatta, staff):
    import_file(staff, BOATS, b"sail_number,name,register_number\nA 1,Meeuw,77")
    assert "Formerly: A 1 Zwaluw" in page_text(staff.get(regatta.yacht.get_absolute_url()))
    assert not outcome_of(regatta.event).has_changes


def test_a_sale_marks_the_certificate_and_a_reissue_is_offered(regatta, staff):
    old = Certificate.objects.get(sail_number="A 1")
    hers = edit(staff, regatta, owner="Second Owner")
    marked = pdf_text(staff.get(f"/certificates/{old.number}.pdf").content)
    assert "was issued: owner." in marked and "Second Owner" not in marked
    offer = f"/measurements/{old.measurement_id}/issue/?like={old.number}"
    assert offer in hers.content.decode()
    submit(staff, offer)
    new = Certificate.valid_on(today()).get(boat=regatta.yacht)
    assert (new.owner, new.tcf, new.valid_until) == ("Second Owner", old.tcf, LAST_DAY)
    assert "Changed since" not in page_text(staff.get(regatta.yacht.get_absolute_url()))


def test_last_years_spreadsheet_does_not_bring_her_back_under_her_old_name_unasked(regatta, staff):
    edit(staff, regatta, sail_number="B 9", name="Meeuw")
    shown = preview(staff, BOATS, b"sail_number,name,type\nA 1,Zwaluw,boeier")
    assert "Is this B 9 Meeuw? She has this as a former name" in page_text(shown)


def test_a_race_that_she_has_not_finished_yet_takes_her_new_number(regatta, staff):
    under_way = regatta.sail({"A 2": "15:30:00"})
    edit(staff, regatta, sail_number="B 9")
    assert list(public_race(staff, regatta.finish(under_way, {"B 9": "15:00:00"}))) == ["B 9", "A 2"]
