import re
from datetime import timedelta

import pytest
from django.utils import timezone

from handicap.club.models import ApiToken, PasswordLink, User
from handicap.club.people.operations import change_password, save_person
from handicap.club.people.password_links import make_password_link
from handicap.club.tokens.operations import make_token
from tests.builders import PASSWORD
from tests.forms import submit
from tests.reading import page_text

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


def test_taking_the_role_away_names_who_needs_a_new_link(staff, deputy, measurer):
    make_password_link(deputy, measurer)
    said = page_text(submit(staff, f"/club/people/{deputy.pk}/", roles=["measurer"]))
    assert "Make a new one for: The measurer." in said
