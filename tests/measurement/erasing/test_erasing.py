"""Erasing a person. What is left is looked for in every column of every table."""

import pytest
from django.apps import apps
from django.urls import reverse

from handicap.club.models import AuditEntry, Import
from measurement.merging.operations import merge_boats
from measurement.models import Boat, Certificate
from races.publishing.outcome import outcome_of
from tests.api_caller import Caller
from tests.builders import Regatta, boat, certify
from tests.forms import confirm, import_file, preview, submit
from tests.importing import BOATS, entries_of
from tests.reading import page_text, pdf_text, public_standings

SELLER, BUYER = (
    ("Sjoerd Ålders", "seller@example.org", "06-111"),
    ("Bea Koper", "buyer@example.org", "06-222"),
)


def fleet_file(owner):
    return f"sail_number,name,type,owner,email,phone\nA 1,Zwaluw,boeier,{','.join(owner)}".encode()


def tables_with(*details):
    def holds(value):
        text = bytes(value).decode(errors="ignore") if isinstance(value, bytes | memoryview) else str(value)
        return any(each.lower() in text.lower() for each in details)

    return {
        m.__name__ for m in apps.get_models() for row in m._base_manager.values_list() if any(map(holds, row))
    }


@pytest.fixture
def sold(admin, staff):
    import_file(staff, BOATS, fleet_file(SELLER))
    confirm(staff, staff.get(f"/imports/{Import.objects.get().pk}/take-back/"))
    assert not Boat.objects.exists()
    import_file(staff, BOATS, fleet_file(SELLER))
    regatta, yacht = Regatta.of(admin, {"X": "0.784"}), Boat.objects.get(sail_number="A 1")
    submit(staff, f"/boats/{yacht.pk}/edit/", notes="Ring SJOERD ÅLDERS on 06-111 first")
    certify(admin, yacht)
    import_file(staff, entries_of(regatta), f"sail_number,helm\nA 1,{SELLER[0]}".encode())
    race = regatta.sail({"A 1": "15:00:00", "X": "15:50:00"})
    submit(
        staff, reverse("finish-edit", args=[race.pk, regatta.entry("X").pk]), note=f"Protest by {SELLER[0]}"
    )
    regatta.publish(race)
    merge_boats(admin, boat(admin, "1", owner=SELLER[0], owner_email="old@example.org"), yacht)
    import_file(staff, BOATS, fleet_file(BUYER))
    preview(staff, BOATS, fleet_file(SELLER))
    return regatta, yacht


def test_a_former_owner_goes_from_everything_and_the_buyer_and_the_figures_stay(sold, staff):
    regatta, yacht = sold
    number, before = Certificate.objects.get(boat=yacht).number, public_standings(staff, regatta.event)
    pdf = f"/certificates/{number}.pdf"
    assert SELLER[0] in pdf_text(staff.get(pdf).content)
    assert tables_with(*SELLER) >= {
        "AuditEntry",
        "Boat",
        "Certificate",
        "Entry",
        "Finish",
        "Import",
        "Publication",
        "Upload",
    }
    page, other_tab = (staff.get(f"/boats/{yacht.pk}/erase/") for _ in range(2))
    assert "Sjoerd Ålders (former owner), 06-111, old@example.org, seller@example.org" in page_text(page)
    submit(staff, page, names="sjoerdalders")
    assert tables_with(*SELLER, "old@example.org") == set()
    assert "erased already" in page_text(submit(staff, other_tab, names="sjoerdalders"))
    yacht.refresh_from_db()
    assert (yacht.owner, yacht.owner_email, yacht.owner_phone, yacht.notes) == (*BUYER, "Ring … on … first")
    assert "1.004" in (text := pdf_text(staff.get(pdf).content)) and "Sjoerd" not in text
    assert public_standings(staff, regatta.event) == before and not outcome_of(regatta.event).has_changes
    assert "Boat personal data erased: A 1 Zwaluw" in page_text(staff.get("/club/audit/"))


def test_a_download_that_was_made_before_is_not_served_again(sold, admin, staff):
    regatta, yacht = sold
    page = f"/races/{regatta.event.races.get().pk}/results.pdf"
    assert SELLER[0] in pdf_text(staff.get(page).content)
    Caller(staff, admin)("post", f"boats/{yacht.pk}/erase-owner/")
    assert SELLER[0] not in pdf_text(staff.get(page).content)


def test_the_api_erases_every_owner_for_an_administrator_only(sold, admin, measurer, client):
    path = f"boats/{sold[1].pk}/erase-owner/"
    assert Caller(client, measurer)("post", path).status_code == 403
    assert [Caller(client, admin)("post", path).json()["owner"] for _ in range(2)] == ["", ""]
    assert tables_with(*SELLER, *BUYER, "Ring ") == set()
    assert AuditEntry.objects.filter(verb="erased").count() == 1


def test_a_shorter_name_takes_nothing_from_the_next_owners_and_other_boats_are_named(admin, staff):
    yacht = boat(admin, "A 1", owner="De Vries")
    boat(admin, "B 2", owner="de Vries")
    submit(staff, f"/boats/{yacht.pk}/edit/", owner="Anna de Vries")
    done = submit(staff, f"/boats/{yacht.pk}/erase/", names="devries")
    assert "The same name is stored with B 2 Boat B 2" in page_text(done)
    assert list(Boat.objects.values_list("owner", flat=True)) == ["Anna de Vries", "de Vries"]


def test_a_club_can_leave_owners_off_its_certificates(admin, staff):
    path = f"/certificates/{certify(admin, boat(admin, 'A 1', owner=BUYER[0])).number}.pdf"
    assert BUYER[0] in pdf_text(staff.get(path).content)
    submit(staff, "/club/", shows_owners=None)
    assert BUYER[0] not in pdf_text(staff.get(path).content)
