"""Writing a rule. The figures are worked out by hand in tests/rules.py."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from handicap.messages import InputError
from handicap.rule.formulas.file import SHIPPED, read_rule, shipped_rule
from measurement.models import Certificate, Measurement, OwnRule, RuleVersion
from tests.builders import boat, certify
from tests.forms import submit, values_on
from tests.own_rules import adopt, own_draft
from tests.reading import page_text
from tests.rules import CLASS_RULE

NEW = "/rule/own/new/"


def upload(staff, text=CLASS_RULE):
    return staff.post(NEW, {"upload": "", "file": SimpleUploadedFile("rule.toml", text.encode())})


def outcomes(staff, page, **changes):
    return staff.post(f"{NEW}try/", values_on(page) | changes).json()


def test_a_file_opens_in_the_editor_is_saved_whole_and_downloads_again(staff):
    opened = upload(staff)
    assert not OwnRule.objects.exists()
    saved = submit(staff, opened)
    assert "Nine metres · 1.000 Holds" in page_text(saved)
    assert read_rule(staff.get(f"/rule/{saved.context['version'].pk}.toml").content) == read_rule(
        CLASS_RULE.encode()
    )


@pytest.mark.parametrize("name", SHIPPED)
def test_a_shipped_rule_passes_through_the_editor_unchanged(staff, name):
    submit(staff, f"{NEW}?from={name}")
    assert RuleVersion.objects.get(adopted_at=None).formulas == shipped_rule(name)


def test_each_step_is_worked_out_for_a_boat_of_the_register(admin, staff):
    yacht = certify(admin, boat(admin, "A 1")).boat  # 8.50 m and 55 m²
    answer = outcomes(staff, upload(staff), boat=yacht.pk, **{"inputs-trial": ["", "", "12", ""]})
    # 55 + 0.75 × 12 = 64, 8.5 × 8 / 2 = 34, and √34 = 5.830952.
    assert [text for text, _tone in answer["outcomes"]["steps"]] == ["= 64", "= 34", "= 0.983095 → TCF 0.983"]
    assert answer["outcomes"]["inputs"][0] == ["Waterline: 8.50 m", ""]


def test_a_fault_stands_beside_its_step_and_nothing_typed_is_lost(staff):
    formulas = ["sail_area_m2 + 0.75 * kluiver_m2", "bottom * lenght_m", "0,4 + rated"]
    refused = submit(staff, upload(staff), **{"steps-formula": formulas})
    assert [(row.outcome[:24], row.tone) for row in refused.context["trial"].rows["steps"]] == [
        ("= 64", ""),
        ('"lenght_m" is not an inp', "problem"),
        ('Write "0,4" with a point', "problem"),
    ]
    assert values_on(refused)["steps-formula"] == formulas and not OwnRule.objects.exists()


def test_a_file_that_is_no_rule_is_refused_beside_its_field(staff):
    assert "Line 1 is not TOML" in page_text(upload(staff, "sail_number;length_m\n"))


def test_a_sample_that_does_not_hold_can_be_saved_but_not_adopted(staff):
    draft = submit(staff, upload(staff, CLASS_RULE.replace("factor = 1.000", "factor = 1.010"))).context[
        "version"
    ]
    refused = page_text(staff.post(f"/rule/{draft.pk}/adopt/"))
    assert 'Sample boat "Nine metres": 1.010 is expected, but the rule gives 1.000' in refused
    assert not OwnRule.adopted().exists()


def test_a_second_tab_is_asked_before_it_replaces_a_save(admin, staff):
    page = f"/rule/own/{own_draft(admin).pk}/"
    first, second = staff.get(page), staff.get(page)
    submit(staff, first, decimals="4")
    asked = submit(staff, second, decimals="2")
    assert (
        "saved elsewhere" in page_text(asked)
        and RuleVersion.objects.get(adopted_at=None).formulas.decimals == 4
    )
    submit(staff, asked)
    assert RuleVersion.objects.get(adopted_at=None).formulas.decimals == 2


def test_a_draft_is_private_and_takes_its_rule_along_when_removed(admin, staff, client):
    draft = own_draft(admin)
    staff.logout()
    assert (
        "Class rule"
        not in page_text(client.get("/rule/")) + client.get("/api/v1/own-rules/").content.decode()
    )
    assert client.get(f"/rule/{draft.pk}.toml").status_code == 404
    staff.force_login(admin)
    submit(staff, f"/rule/{draft.pk}/remove/")
    assert not OwnRule.objects.exists()


def test_a_new_version_cannot_read_stored_metres_as_feet(admin):
    with pytest.raises(InputError, match='measured with "length_m" as it was'):
        own_draft(admin, CLASS_RULE.replace('unit = "m",', 'unit = "ft",'), own_rule=adopt(admin).own_rule)


def test_a_variant_takes_over_the_registers_sizes_and_gives_the_papers_figures(admin, staff):
    certify(admin, boat(admin, "A 1"))
    certify(admin, boat(admin, "A 2", type="skûtsje"), "1.079")
    draft = submit(staff, f"{NEW}?from=variant-1963").context["version"]
    submit(staff, f"/rule/{draft.pk}/adopt/")
    submit(staff, submit(staff, f"/rule/{draft.pk}/sizes/"))
    issued = Certificate.objects.filter(own_rule=draft.own_rule).order_by("sail_number")
    assert [str(each.tcf) for each in issued] == ["1.004", "1.049"]  # a tjalk has t = −0.030
    assert "No boat is left" in page_text(staff.get(f"/rule/{draft.pk}/sizes/"))
    assert Measurement.objects.count() == 4 and not Certificate.objects.exclude(ended_on=None).exists()
