from datetime import timedelta
from decimal import Decimal

import pytest

from measurement.models import RuleVersion
from tests.builders import boat, certify, today
from tests.forms import submit
from tests.reading import page_text


def test_a_club_adds_a_type_in_a_draft_that_counts_once_adopted(admin, staff, client):
    new_type = {"groups-6-name": "zeeschouw", "groups-6-correction": "0,02"}
    submit(staff, "/rule/new/", name="Ours", effective_from=today(), **new_type)
    draft = RuleVersion.objects.get(name="Ours")
    assert client.get(draft.get_absolute_url()).status_code == 404
    assert "zeeschouw" not in page_text(staff.get("/boats/new/"))
    submit(staff, f"/rule/{draft.pk}/adopt/")
    assert "Zeeschouw +0.020" in page_text(client.get("/rule/"))
    assert certify(admin, boat(admin, "Z 1", type="zeeschouw"), first=today()).tcf == Decimal("1.024")
    assert staff.get(f"/rule/{draft.pk}/edit/").status_code == 404


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"effective_from": today() - timedelta(days=1)}, "in the past"),
        ({"groups-0-members": "tjotter"}, "lacks: boeier"),
    ],
)
def test_a_version_is_not_adopted_backwards_or_without_a_type_in_use(fleet, staff, changes, cause):
    submit(staff, "/rule/new/", name="Ours", **changes)
    assert cause in page_text(submit(staff, f"/rule/{RuleVersion.objects.get(name='Ours').pk}/adopt/"))
    assert RuleVersion.adopted().count() == 1
