"""A backdated correction. A sails 3600 s and B 4500 s, which on 0.846 is 3807 s."""

from datetime import date

import pytest

from measurement.models import Certificate
from races.models import Event, Publication
from tests.api_caller import Caller
from tests.builders import FIRST_DAY, LAST_DAY, Regatta, certify, measure, today
from tests.forms import submit, values_on
from tests.reading import page_text, public_race

FINISHES = {"A": "15:00:00", "B": "15:15:00"}


@pytest.fixture
def regatta(admin):
    """Race 1 is final, and race 2 provisional."""
    regatta = Regatta.of(admin, {"A": "1.004", "B": "0.846"})
    regatta.publish(regatta.sail(FINISHES))
    regatta.sail(FINISHES)
    regatta.yacht = regatta.entry("A").boat
    regatta.page = f"/events/rescore/?boat={regatta.yacht.pk}"
    return regatta


def winners(staff, regatta):
    return [next(iter(public_race(staff, race))) for race in regatta.event.races.all()]


def test_the_races_are_listed_before_and_after_issuing_and_rescored_in_one_step(admin, staff, regatta):
    issue = f"/measurements/{measure(admin, regatta.yacht, '1.079').pk}/issue/"
    listed = "Test series, Race 1 (14 June 2025): 1.004 → 1.079"
    assert listed in page_text(
        staff.post(f"{issue}preview/", {"valid_from": FIRST_DAY, "valid_until": LAST_DAY})
    )
    assert listed not in page_text(
        staff.post(f"{issue}preview/", {"valid_from": "2025-06-15", "valid_until": LAST_DAY})
    )
    assert listed in page_text(submit(staff, issue, valid_from=FIRST_DAY))
    assert "since it was used in race 1, 2." in page_text(staff.get(f"/events/{regatta.event.pk}/manage/"))
    assert listed.removeprefix("Test series") in page_text(
        staff.get(f"/events/rescore/?event={regatta.event.pk}")
    )
    shown, other_tab = staff.get(regatta.page), staff.get(regatta.page)
    assert "1:00:14 1:04:44" in page_text(shown)  # 3600 × 1.079 = 3884 s
    assert (winners(staff, regatta), Publication.objects.count()) == (["A", "A"], 1)
    assert listed not in page_text(submit(staff, shown, reason="Remeasured"))
    assert "No race needs" in page_text(submit(staff, other_tab))
    assert winners(staff, regatta) == ["B", "B"]
    assert [(each.reason, each.race_numbers) for each in Publication.objects.all()] == [
        ("Remeasured", [1]),
        ("", [1]),
    ]


def test_what_changed_since_the_preview_is_not_published_unseen(admin, staff, regatta):
    certify(admin, regatta.yacht, "1.079")
    shown = staff.get(regatta.page)
    certify(admin, regatta.yacht, "0.921")
    assert "changed while this page was open" in page_text(submit(staff, shown))
    assert Publication.objects.count() == 1


def test_a_final_race_is_not_left_with_an_unrated_boat(staff, regatta):
    submit(
        staff,
        f"/certificates/{regatta.yacht.certificates.get().number}/withdraw/",
        from_day=FIRST_DAY,
        reason="R",
    )
    refused = submit(staff, regatta.page)
    assert "stays as it is until this is settled" in page_text(refused) and winners(staff, regatta) == [
        "A",
        "A",
    ]


def test_a_measurer_is_not_told_the_name_of_a_hidden_event(admin, measurer, client, regatta):
    certify(admin, regatta.yacht, "1.079")
    Event.objects.update(is_public=False)
    client.force_login(measurer)
    text = page_text(client.get(regatta.yacht.get_absolute_url()))
    assert "Other races: 2 Ask the race committee" in text and "Test series" not in text


@pytest.mark.parametrize("forgets_the_tick", [False, True])
def test_withdrawing_a_mistake_brings_back_the_one_before(admin, staff, regatta, forgets_the_tick):
    first, mistake = (
        regatta.yacht.certificates.get(),
        certify(admin, regatta.yacht, "1.079", date(2025, 6, 1)),
    )
    page = f"/certificates/{mistake.number}/withdraw/"
    if forgets_the_tick:
        submit(staff, page, reason="Wrong boat")
    done = submit(staff, page, reason="Wrong boat", brings_back="on")
    assert [Certificate.valid_on(day).get(boat=regatta.yacht) for day in (date(2025, 6, 14), today())] == [
        first
    ] * 2
    assert f"See certificate {first.number}" in page_text(done) and "still use another" not in page_text(done)
    assert values_on(staff.get(f"/boats/{regatta.yacht.pk}/measure/"))["sail_area_m2"] == ["55"]
    assert "Has a newer measurement" not in page_text(staff.get("/certificates/renew/"))
    assert "withdrawn as a mistake" in page_text(staff.get(f"/measurements/{mistake.measurement_id}/issue/"))


def test_what_comes_back_ends_where_a_later_certificate_begins(admin, staff, regatta):
    mistake = certify(admin, regatta.yacht, "1.079", date(2025, 6, 1))
    certify(admin, regatta.yacht, "0.921", date(2025, 8, 1))
    submit(staff, f"/certificates/{mistake.number}/withdraw/", reason="R", brings_back="on")
    held = (Certificate.valid_on(date(2025, month, 1)).get(boat=regatta.yacht) for month in (7, 8))
    assert [str(each.tcf) for each in held] == ["1.004", "0.921"]


def test_a_program_brings_back_the_one_before_and_hears_first_that_a_certificate_is_unknown(
    admin, client, regatta
):
    call, first = Caller(client, admin), regatta.yacht.certificates.get()
    mistake = certify(admin, regatta.yacht, "1.079", date(2025, 6, 1))
    body = {"from_day": today(), "reason": "Wrong boat", "brings_back": True}
    assert call("post", f"certificates/{mistake.pk}/withdraw/", body).json()["status"] == "withdrawn"
    assert Certificate.valid_on(date(2025, 6, 14)).get(boat=regatta.yacht) == first
    assert call("post", f"certificates/{mistake.pk + 1}/withdraw/", {}).status_code == 404
