import io
import re

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection
from PIL import Image

from handicap.club.models import AuditEntry, Club, User
from handicap.club.setup.operations import setup_token
from measurement.boats.operations import save_boat
from measurement.models import Boat
from tests.builders import PASSWORD, boat, certify
from tests.reading import page_text
from tests.site.forms import submit

NEW_PASSWORD = {"password": PASSWORD, "again": PASSWORD}


def test_the_setup_link_works_once_and_cannot_be_guessed(db, client):
    assert "Open the link" in page_text(client.get("/?lang=en"))
    assert client.get(f"/setup/{'0' * 32}/").status_code == 404
    link = f"/setup/{setup_token()}/"
    done = submit(client, link, name="First", username="First", **{"club-name": "Our club"}, **NEW_PASSWORD)
    assert "Getting started" in page_text(done)
    assert (Club.current().name, User.objects.get().roles) == ("Our club", ["administrator"])
    assert client.get(link).status_code == client.post(link).status_code == 404


def test_an_invitation_sets_a_password_once(staff, client):
    invited = submit(staff, "/club/people/new/", name="New", username="New", roles=["measurer"])
    link = re.search(r'value="http://testserver(/welcome/[^"]+)', invited.content.decode())[1]
    assert "too short" in page_text(submit(client, link, password="short", again="short"))
    assert "you are logged in" in page_text(submit(client, link, **NEW_PASSWORD))
    assert client.get(link).status_code == 404
    client.logout()
    assert "Log out" in page_text(submit(client, "/login/", username="NEW", password=PASSWORD))


def test_changing_a_password_takes_the_present_one(admin, staff):
    changed = {"password": "five words are better", "again": "five words are better"}
    assert "not your present" in page_text(submit(staff, "/password/", present="wrong", **changed))
    assert "Log out" in page_text(submit(staff, "/password/", present=PASSWORD, **changed))
    assert User.objects.get().check_password(changed["password"])


@pytest.mark.parametrize("change", [{"roles": ["measurer"]}, {"is_active": None}])
def test_the_last_administrator_stays(admin, staff, change):
    assert "at least one administrator" in page_text(submit(staff, f"/club/people/{admin.pk}/", **change))
    assert User.objects.filter(is_active=True).get().roles == ["administrator"]


def test_a_logo_is_redrawn_and_anything_else_is_refused(staff, client):
    svg = SimpleUploadedFile("logo.png", b"<svg onload='alert(1)'/>")
    assert "not a PNG" in page_text(submit(staff, "/club/", logo=svg))
    picture = io.BytesIO()
    Image.new("RGB", (1600, 800)).save(picture, "JPEG")
    submit(staff, "/club/", logo=SimpleUploadedFile("logo.jpg", picture.getvalue() + b"<script>"))
    served = client.get("/logo.png").content
    assert (Image.open(io.BytesIO(served)).size, b"<script>" in served) == ((400, 200), False)
    submit(staff, "/club/", remove_logo="on")
    assert client.get("/logo.png").status_code == 404


def test_the_audit_trail_has_who_before_and_after(measurer, staff):
    yacht = boat(measurer, "A 1", name="Old name")
    yacht.name = "New name"
    save_boat(measurer, yacht)
    entry = AuditEntry.objects.first()
    assert (entry.actor, entry.before, entry.after) == (measurer, {"name": "Old name"}, {"name": "New name"})
    assert re.search(
        r"Boat changed: A 1 New name The measurer .* Name Old name New name",
        page_text(staff.get("/club/audit/")),
    )


def test_the_audit_trail_holds_no_password_hash(measurer):
    assert measurer.password not in str(list(AuditEntry.objects.values()))
    assert AuditEntry.objects.first().after == {"password": "•••"}


def test_a_write_fails_together_with_its_audit_row(admin):
    def refuse_audit_rows(execute, sql, *rest):
        if "INSERT" in sql and "auditentry" in sql:
            raise OperationalError("disk full")
        return execute(sql, *rest)

    with connection.execute_wrapper(refuse_audit_rows), pytest.raises(OperationalError):
        boat(admin, "A 1")
    assert not Boat.objects.exists()


def test_an_operation_checks_the_role_itself(committee):
    with pytest.raises(PermissionDenied):
        certify(committee, boat(committee, "A 1"))


def test_healthz_tells_whether_the_database_answers(db, client):
    def broken(*query):
        raise OperationalError

    assert client.get("/healthz").status_code == 200
    with connection.execute_wrapper(broken):
        assert client.get("/healthz").status_code == 503


def test_the_language_is_the_visitors_choice_then_her_browsers_then_the_clubs(admin, client):
    Club.objects.update(language="nl")
    assert "Kalender" in page_text(client.get("/", headers={"Accept-Language": "de"}))
    assert "Calendar" in page_text(client.get("/", headers={"Accept-Language": "de, en-GB;q=0.8"}))
    client.get("/?lang=nl")
    client.get("/boats/ratings.pdf?lang=en")
    assert "Kalender" in page_text(client.get("/", headers={"Accept-Language": "en"}))


def test_the_audit_trail_is_read_fifty_changes_at_a_time(admin, staff):
    for number in range(60):
        boat(admin, f"A {number}")
    newest = staff.get("/club/audit/?q=boat+a")
    older = staff.get(f"/club/audit/?q=boat+a&before={newest.context['before']}")
    labels = [entry.label for page in (newest, older) for entry, _kind, _changes in page.context["rows"]]
    assert labels == [f"A {number} Boat A {number}" for number in reversed(range(60))]
    assert "Older" in page_text(newest) and "Older" not in page_text(older)


def test_a_new_club_starts_in_dutch_time_and_in_its_founders_language(db, client):
    submit(
        client,
        f"/setup/{setup_token()}/?lang=en",
        name="A",
        username="a",
        **NEW_PASSWORD,
        **{"club-name": "B"},
    )
    assert (Club.objects.get().time_zone, Club.objects.get().language) == ("Europe/Amsterdam", "en")
