"""What an administrator sees and sends."""

import pytest

from handicap.club.mail.outbox import post_mail
from handicap.club.models import Club, User
from tests.builders import NEW_PASSWORD
from tests.forms import submit
from tests.mailing import SENDER, SITE, paths_in
from tests.reading import page_text

PAGE = "/club/mail/"
NEWCOMER = {"name": "New", "username": "new", "roles": "measurer"}


def test_without_a_server_the_page_says_how_to_turn_mail_on(staff):
    text = page_text(staff.post(PAGE, follow=True))
    assert "Mail is off" in text and "SMTP_URL" in text and "test mail" not in text


def test_only_an_administrator_sees_it(client, committee):
    assert client.get(PAGE).status_code == 302
    client.force_login(committee)
    assert {client.get(PAGE).status_code, client.post(PAGE).status_code} == {403}


def test_she_sends_herself_a_test_and_sees_why_it_waits(staff, smtp):
    assert "Fill in your own email address" in page_text(staff.get(PAGE))
    User.objects.update(email="admin@example.org")
    smtp.stop()
    assert f"sent from {SENDER}" in page_text(submit(staff, PAGE))
    smtp.deliver()
    text = page_text(staff.get(PAGE))
    assert "0 sent, 1 waiting" in text and "cannot be reached" in text and "Next attempt at" in text
    smtp.start()
    submit(staff, PAGE)
    assert [message["To"] for message in smtp.deliver()] == ["admin@example.org"] * 2
    assert "2 sent, 0 waiting" in page_text(staff.get(PAGE))


def test_a_refusal_is_shown_as_text_and_no_mails_own_text_is(staff, smtp):
    smtp.answers = {"gone@example.org": "550 <b>No such user", "later@example.org": "451 Later"}
    for address in smtp.answers:
        post_mail(address, "A subject", "A secret link")
    smtp.deliver()
    text = page_text(staff.get(PAGE))
    assert "gone@example.org" in text and "550 <b>No such user" in text and "secret" not in text


def test_an_invitation_is_mailed_in_the_clubs_language_and_still_shown(staff, client, smtp):
    Club.objects.update(language="nl")
    shown = submit(staff, "/club/people/new/?lang=en", email="new@example.org", **NEWCOMER)
    assert "also being mailed to new@example.org" in page_text(shown)
    [invitation] = smtp.deliver()
    assert (invitation["To"], invitation["Subject"]) == ("new@example.org", "Een uitnodiging van Test club")
    [path] = paths_in(invitation.get_content())
    assert shown.context["link"] == SITE + path
    assert submit(client, path, **NEW_PASSWORD).wsgi_request.user.username == "new"


def test_a_password_link_is_mailed_too(staff, measurer, outbox):
    User.objects.filter(pk=measurer.pk).update(email="measurer@example.org")
    shown = staff.post(f"/club/people/{measurer.pk}/link/", follow=True)
    [mail] = outbox.to("measurer@example.org")
    assert mail.subject == "A new password" and shown.context["link"] in mail.body


@pytest.mark.parametrize(("email", "fixture"), [("", "outbox"), ("new@example.org", "db")])
def test_without_an_address_or_a_server_there_is_only_the_link(staff, request, email, fixture):
    request.getfixturevalue(fixture)
    shown = submit(staff, "/club/people/new/", email=email, **NEWCOMER)
    assert shown.context["link"] and "mailed" not in page_text(shown)


def test_an_unknown_link_stops_nothing_and_says_so(client, admin):
    answer = client.post("/mail/stop/unknown/")
    assert (answer.status_code, "no longer works" in page_text(answer)) == (404, True)
