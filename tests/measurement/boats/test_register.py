import re

import pytest

from measurement.models import Boat
from tests.forms import submit
from tests.reading import page_text


@pytest.mark.parametrize(
    ("query", "listed"),
    [
        ("", ["NED 1", "VA 250", "VB 9", "VB 250"]),
        ("q=250+vb", ["VB 250"]),
        ("q=250", ["VA 250", "VB 250"]),
        ("q=skutsje", ["VB 250"]),
        ("q=Hidden", []),
        ("type=vissersschip", ["VB 250"]),
        ("standing=certified", ["VB 9", "VB 250"]),
        ("standing=declared", ["NED 1"]),
        ("standing=unrated", ["VA 250"]),
        ("standing=inactive", ["X 1"]),
        ("sort=-tcf", ["VB 250", "VB 9", "NED 1", "VA 250"]),
        ("sort=name", ["VA 250", "NED 1", "VB 250", "VB 9"]),
        ("sort=owner_email&page=x&q=%00", ["NED 1", "VA 250", "VB 9", "VB 250"]),
    ],
)
def test_the_register_is_searched_filtered_and_sorted(fleet, client, query, listed):
    assert re.findall(r'class="sail">([^<]+)', client.get(f"/boats/?{query}").content.decode()) == listed


def test_the_api_lists_boats_without_an_account_and_takes_no_writes(fleet, client):
    listing = client.get("/api/v1/boats/").json()
    boats = {item["sail_number"]: item for item in listing["results"]}
    assert (listing["next"], boats["VB 9"]["tcf"], boats["VA 250"]["tcf"]) == (None, "0.784", None)
    assert boats["VA 250"]["certificate_pdf"] is None
    assert client.get(boats["VB 9"]["certificate_pdf"]).content.startswith(b"%PDF")
    assert client.post("/api/v1/boats/", {"sail_number": "A"}).status_code in (401, 405)


def test_a_second_boat_with_the_same_number_must_be_meant(fleet, staff):
    asked = submit(staff, "/boats/new/", sail_number="vb-9", name="Twin", type="schouw")
    assert "VB 9 Zwaluw is already in the register" in page_text(asked)
    submit(staff, asked, another_boat="on")
    assert Boat.objects.filter(sail_key="VB9").count() == 2


def test_only_a_boat_without_a_history_can_be_removed(fleet, staff):
    used, unused = (Boat.objects.get(sail_number=number) for number in ("VB 9", "X 1"))
    assert "so she stays" in page_text(submit(staff, f"/boats/{used.pk}/remove/"))
    submit(staff, f"/boats/{unused.pk}/remove/")
    assert list(Boat.objects.filter(pk__in=[used.pk, unused.pk])) == [used]
