"""A new version: the preview, the reissue, and fleets in which versions meet."""

from datetime import timedelta
from decimal import Decimal

from measurement.models import Certificate, RuleVersion
from tests.api_caller import Caller
from tests.builders import LAST_DAY, Regatta, boat, certify, today
from tests.forms import submit
from tests.own_rules import adopt, certify_under, own_draft
from tests.reading import page_text
from tests.rules import CLASS_RULE

TOMORROW = today() + timedelta(days=1)


def adoption_page(staff, **changes):
    submit(staff, "/rule/new/", **{"name": "Next", "effective_from": today()} | changes)
    return staff.get(f"/rule/{RuleVersion.objects.get(name='Next').pk}/adopt/")


def test_a_coefficient_ten_times_too_large_needs_a_tick(fleet, staff, admin):
    page = adoption_page(staff, a="0.15")
    # 0.135 × 13 / 1.9 = 0.9237 more than 0.7845.
    assert "VB 9 Zwaluw 0.784 → 1.708 +117.9%" in page_text(page)
    assert "a, for Z/B goes from 0.015 to 0.150" in page_text(page)
    assert "Tick this to adopt it" in page_text(submit(staff, page)) and RuleVersion.adopted().count() == 1
    changes = Caller(staff, admin)(
        "get", f"rule-versions/{RuleVersion.objects.get(name='Next').pk}/changes/"
    ).json()
    assert [each["is_large"] for each in changes["boats"]] == [True] * 3
    submit(staff, page, meant="on")
    assert RuleVersion.adopted().count() == 2


def test_a_slip_that_no_boat_shows_is_queried_too(staff):
    assert "s, for two blades goes from 0.007 to 0.070" in page_text(adoption_page(staff, two_blades="0.07"))


def test_a_draft_that_changed_since_the_preview_is_not_adopted(fleet, staff):
    page = adoption_page(staff, d="0.59")
    submit(staff, page.wsgi_request.path.replace("adopt", "edit"), d="0.6")
    assert "The draft changed" in page_text(submit(staff, page)) and RuleVersion.adopted().count() == 1


def test_the_fleet_is_reissued_in_one_step_and_once(admin, staff):
    yacht = boat(admin, "A 1")
    certify(admin, yacht, last=TOMORROW)
    certify(admin, yacht, "0.846", first=TOMORROW + timedelta(days=1))
    offered = submit(staff, adoption_page(staff, d="0.59"))
    assert "2 certificates are still under a version from before Next" in page_text(staff.get("/boats/"))
    other_tab = staff.get(offered.wsgi_request.path)
    assert "is not in force on that day" in page_text(submit(staff, offered, valid_from="2025-06-01"))
    assert "2 certificates are issued" in page_text(submit(staff, offered, valid_from=TOMORROW))
    submit(staff, other_tab, valid_from=TOMORROW)
    held = [Certificate.valid_on(day).get().tcf for day in (today(), TOMORROW, LAST_DAY)]
    assert held == [Decimal("1.004"), Decimal("1.014"), Decimal("0.856")] and Certificate.objects.count() == 4


def test_a_boat_that_lacks_a_new_input_is_named_and_can_be_measured_for_it(admin, staff):
    first = adopt(admin)
    yacht = certify_under(admin, first, boat(admin, "A 1")).boat
    text = CLASS_RULE.partition("[[samples]]")[0].replace("[steps]", 'crew = { label = "Crew" }\n[steps]')
    draft = own_draft(admin, text, own_rule=first.own_rule, effective_from=TOMORROW)
    page = staff.get(f"/rule/{draft.pk}/adopt/")
    assert "cannot rate 1 boat" in page_text(page) and "A 1 Boat A 1 Crew is not given" in page_text(page)
    submit(staff, page, meant="on")
    issue = submit(staff, f"/boats/{yacht.pk}/measure/?rule={first.own_rule_id}", crew="3")
    submit(staff, issue, valid_from=TOMORROW, valid_until=LAST_DAY)
    assert Certificate.valid_on(TOMORROW).get().rating.inputs["crew"] == "3"


def test_a_fleet_with_mixed_versions_is_flagged_until_it_is_reissued(admin, staff):
    regatta = Regatta.of(admin, {"A 1": "1.004", "A 2": "0.784"})
    race = regatta.race(day=today(), start="00:00")
    offered = submit(staff, adoption_page(staff, d="0.59"))
    submit(staff, offered, certificates=[Certificate.objects.get(sail_number="A 1").number])
    flag = "In Open, certificates of different versions of the rule meet. Not yet under Next: A 2."
    pages = f"/events/{regatta.event.pk}/manage/", f"/races/{race.pk}/finishes/"
    assert all(flag in page_text(staff.get(page)) for page in pages)
    regatta.finish(race, {"A 1": "00:00:30", "A 2": "00:00:40"})
    submit(staff, offered.wsgi_request.path)
    assert flag in page_text(staff.get(f"/events/{regatta.event.pk}/publish/"))
    submit(staff, f"/events/rescore/?since={today()}")
    assert not any(flag in page_text(staff.get(page)) for page in pages)
