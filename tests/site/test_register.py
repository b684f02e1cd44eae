import re
from datetime import date, timedelta
from decimal import Decimal

import pytest

from measurement.models import Boat, DeclaredRating, Measurement, RuleVersion
from tests.builders import boat, certify, declare, today
from tests.reading import page_text, pdf_text
from tests.site.forms import submit


@pytest.fixture
def fleet(admin):
    certify(admin, boat(admin, "VB 250", name="Skûtsje Ien", type="botter", owner="Hidden Owner"), "1.079")
    certify(admin, boat(admin, "VB 9", name="Zwaluw"), "0.784")
    certify(admin, boat(admin, "VA 250", name="Aal"), last=date(2025, 12, 31))
    declare(admin, boat(admin, "NED 1", name="Keel", type="keel yacht"), "0.95", light=Decimal("0.9"))
    boat(admin, "X 1", name="Gone", is_active=False)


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


def test_the_rating_list_holds_what_is_valid_today(fleet, client):
    text = pdf_text(client.get("/boats/ratings.pdf").content)
    assert "VB 9 Zwaluw boeier 3.50 1.90 13.00 0.784 2025-002" in text
    assert "NED 1 Keel keel yacht Elsewhere 0.950 0.900 / – / –" in text
    assert "VA 250" not in text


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


def test_an_error_stands_beside_its_field_and_keeps_what_was_typed(admin, staff):
    url = f"/boats/{boat(admin, 'A 1').pk}/measure/"
    refused = submit(staff, url, length_m="850", beam_m="3,5", sail_area_m2="55")
    assert re.search(r'id="id_length_m_error"><li>850.00 m is impossible', refused.content.decode())
    assert not Measurement.objects.exists()
    assert "TCF 1.004" in page_text(submit(staff, refused, length_m="8,5"))


def test_sails_are_added_up_and_offered_again_at_the_next_measurement(admin, staff):
    url = f"/boats/{boat(admin, 'A 1').pk}/measure/"
    main = dict(zip(("luff", "foot", "leech", "head", "diagonal"), (4, 3, 12, 13, 5), strict=True))
    typed = {f"main_{side}": length for side, length in main.items()} | {
        "fore_base": 4,
        "sail_area_m2": "stale",
    }
    refused = submit(staff, url, length_m="8.5", beam_m="3.5", sail_source="sails", **typed)
    assert "Give every length of this sail" in page_text(refused)
    assert "Z = 55.00 m²" in page_text(submit(staff, refused, fore_height="9,5"))  # 36 + 19
    assert "Z = 55.00 m²" in page_text(submit(staff, url))
    assert Measurement.objects.count() == 2


def test_the_preview_warns_and_refuses_without_saving(admin, staff):
    url = f"/boats/{boat(admin, 'A 1').pk}/measure/preview/"
    typed = {
        "sail_source": "typed",
        "cabin": "True",
        "propeller": "none",
        "length_m": "15,3",
        "beam_m": "5,6",
    }
    assert "Fill in L, B and Z" in page_text(staff.post(url, typed))
    text = page_text(staff.post(url + "?lang=nl", typed | {"sail_area_m2": "134"}))
    assert "TCF 1,131" in text
    assert "het grootst bij 12,14 m" in text
    assert "verwisseld" in page_text(staff.post(url, typed | {"sail_area_m2": "134", "beam_m": "16"}))
    assert not Measurement.objects.exists()


def test_a_declared_rating_must_fit_its_kind(admin, staff):
    refused = submit(staff, f"/boats/{boat(admin, 'A 1').pk}/declared/new/", issuer="RYA", value="1100")
    assert "lies between 0.3 and 3" in page_text(refused)
    assert "PY 1100 · RYA" in page_text(submit(staff, refused, kind="py"))
    assert DeclaredRating.objects.count() == 1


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
