"""Password links and tokens, and what a hidden event gives away."""

import re
from datetime import timedelta

import msgspec
import pytest
from django.utils import timezone

from handicap.club.models import ApiToken, Import, PasswordLink, User
from handicap.club.people.operations import change_password, save_person
from handicap.club.people.password_links import make_password_link
from handicap.club.tokens.operations import make_token
from measurement.models import Boat
from races.entries.operations import enter_boats
from races.models import Event, Study
from races.studies.tasks import carry_out_study
from tests.builders import PASSWORD, Regatta
from tests.reading import page_text, pdf_text
from tests.site.forms import import_file, submit

NEW = {"password": "five words are better", "again": "five words are better"}


@pytest.fixture
def deputy(admin):
    person = save_person(admin, User(username="deputy", name="The deputy", roles=["administrator"]))
    change_password(person, PASSWORD)
    return person


def change(admin, person, **fields):
    for name, value in fields.items():
        setattr(person, name, value)
    save_person(admin, person)


@pytest.mark.parametrize("loss", [{"roles": ["measurer"]}, {"is_active": False}])
def test_a_link_ends_for_good_with_its_makers_rights(admin, deputy, client, loss):
    link = make_password_link(deputy, admin)
    change(admin, deputy, name="Renamed")
    assert client.get(link).status_code == 200
    change(admin, deputy, **loss)
    change(admin, deputy, roles=["administrator"], is_active=True)
    assert client.get(link).status_code == client.post(link, NEW).status_code == 404


def test_a_link_ends_with_a_newer_one_after_a_week_and_when_she_may_not_log_in(admin, measurer, client):
    older, newer = make_password_link(admin, measurer), make_password_link(admin, measurer)
    assert [client.get(link).status_code for link in (older, newer)] == [404, 200]
    PasswordLink.objects.update(made_at=timezone.now() - timedelta(days=7, minutes=1))
    assert client.get(newer).status_code == 404
    last = make_password_link(admin, measurer)
    change(admin, measurer, is_active=False)
    change(admin, measurer, is_active=True)
    assert client.get(last).status_code == 404


def test_reloading_shows_the_same_link_and_only_to_its_maker(staff, deputy, measurer, client):
    page = f"/club/people/{measurer.pk}/link/"
    link = re.search(r"/welcome/[^\"]+", staff.post(page, follow=True).content.decode())[0]
    assert link in staff.get(page).content.decode()
    client.force_login(deputy)
    assert "/welcome/" not in client.get(page).content.decode()


@pytest.mark.parametrize(("tick", "left"), [("on", ["Not hers"]), (None, ["Not hers", "Her script"])])
def test_a_reset_offers_to_revoke_her_tokens(admin, measurer, client, tick, left):
    make_token(measurer, "Her script")
    make_token(admin, "Not hers")
    page = client.get(make_password_link(admin, measurer))
    assert "These then stop working: Her script." in page_text(page)
    submit(client, page, revoke_tokens=tick, **NEW)
    assert [token.name for token in ApiToken.objects.filter(revoked_at=None)] == left


def test_without_tokens_nothing_is_asked(admin, measurer, client):
    assert "revoke" not in page_text(client.get(make_password_link(admin, measurer)))


@pytest.mark.parametrize("stored_by", ["this version", "version 0.1"])
def test_a_what_if_leaves_out_what_is_hidden_from_a_measurer(admin, measurer, staff, client, stored_by):
    for name in ("Open day", "Secret trial"):
        regatta = Regatta.of(admin, {f"{name} 1": "1.004", f"{name} 2": "0.784"})
        regatta.sail({f"{name} 1": "15:00:00", f"{name} 2": "15:10:00"})
        Event.objects.filter(pk=regatta.event.pk).update(name=name)
    study = Study.objects.create(under=Study.BEFORE_1963)
    carry_out_study(admin, lambda done, total: None, study.pk)
    if stored_by == "version 0.1":
        fleets = msgspec.json.decode(Study.objects.get().result)["fleets"]
        old = {"fleets": [{"name": fleet["name"], "boats": fleet["boats"]} for fleet in fleets]}
        Study.objects.update(result=msgspec.json.encode(old).decode())
    Event.objects.filter(name="Secret trial").update(is_public=False)
    client.force_login(measurer)
    path = study.get_absolute_url()
    for text in (page_text(client.get(path)), pdf_text(client.get(f"{path}report.pdf").content)):
        assert ("Open day" in text, "Secret" in text, "not public are left out" in text) == (
            True,
            False,
            True,
        )
    assert "Secret trial" in page_text(staff.get(path))


def test_a_refused_take_back_names_no_event_to_a_measurer(admin, measurer, client):
    client.force_login(measurer)
    import_file(client, "/boats/import/", b"sail_number;name;type\nA 1;Een;boeier")
    regatta = Regatta.of(admin, {})
    enter_boats(admin, regatta.fleet, Boat.objects.all())
    said = page_text(client.get(f"/imports/{Import.objects.get().pk}/take-back/"))
    assert "rests on it (entry" in said and regatta.event.name not in said


def test_taking_the_role_away_names_who_needs_a_new_link(staff, deputy, measurer):
    make_password_link(deputy, measurer)
    said = page_text(submit(staff, f"/club/people/{deputy.pk}/", roles=["measurer"]))
    assert "Make a new one for: The measurer." in said
