"""From the event's page to the mails, and off the list again."""

from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from handicap.club.models import Mail, Reader
from handicap.club.saving import audit
from handicap.toolkit.writing import rehearsal
from measurement.erasing.operations import erase_owner
from races.events.operations import remove_event
from races.models.subscriptions import Subscription
from races.subscriptions.operations import forget_subscribers
from tests.builders import Regatta, boat, today
from tests.built_once import built_once
from tests.forms import submit
from tests.mailing import SITE, paths_in
from tests.reading import page_text

ANNA = "anna@example.org"
FINISHES = {"A 1": "15:30:00", "A 2": "15:10:00"}


@built_once
def regatta(admin):
    return Regatta.of(admin, {"A 1": "1.004", "A 2": "0.784"})


def form_of(regatta):
    return f"/events/{regatta.event.pk}/by-mail/"


def subscribe(client, outbox, regatta, address=ANNA, language="en"):
    """Returns the path with which she confirmed."""
    submit(client, f"{form_of(regatta)}?lang={language}", email=address)
    [path] = paths_in(outbox.all()[-1].body)
    submit(client, f"{path}?lang={language}")
    outbox.clear()
    return path


def age(**period):
    Subscription.objects.update(asked_at=timezone.now() - timedelta(**period))


def test_without_mail_nothing_is_offered(regatta, client):
    assert "by mail" not in page_text(client.get(regatta.event.get_absolute_url()))
    assert client.get(form_of(regatta)).status_code == 404


def test_she_asks_confirms_and_gets_each_publication_and_correction_once(regatta, client, smtp):
    event_page = regatta.event.get_absolute_url()
    assert form_of(regatta) in client.get(event_page).content.decode()
    assert "Look in your mailbox" in page_text(submit(client, form_of(regatta), email=ANNA))
    [request] = smtp.deliver()
    assert "It is confirmed" in page_text(submit(client, paths_in(request.get_content())[0]))

    races = regatta.sail(FINISHES), regatta.sail(FINISHES)
    regatta.publish(*races)
    [results] = smtp.deliver()
    assert (results["To"], results["Subject"]) == (ANNA, "Results: Test series")
    assert "New: races 1 and 2." in results.get_content()
    assert paths_in(results.get_content())[0] == event_page

    regatta.finish(races[0], {"A 2": "15:10:00 DSQ"})
    regatta.publish(reason="Protest 1")
    [correction] = smtp.deliver()
    assert correction["Subject"] == "Corrected results: Test series"
    assert "Reason: Protest 1" in correction.get_content() and "New:" not in correction.get_content()
    assert smtp.deliver() == []


def test_nobody_can_put_another_on_the_list(regatta, client, outbox):
    asked = submit(client, form_of(regatta), email=ANNA)
    assert Reader.objects.get().token not in asked.content.decode()
    [path] = paths_in(outbox.all()[0].body)
    assert Client().get(path).status_code == 200  # her mail scanner
    outbox.clear()
    regatta.publish(regatta.sail(FINISHES))
    assert outbox.all() == []


def test_asking_twice_gives_one_mail_and_does_not_tell_who_is_on_the_list(regatta, client, outbox):
    first = page_text(submit(client, form_of(regatta), email=ANNA))
    submit(client, form_of(regatta), email=ANNA.upper())
    [request] = outbox.all()
    submit(client, paths_in(request.body)[0])
    age(hours=1)
    assert page_text(submit(client, form_of(regatta), email=ANNA)) == first
    assert [mail.body for mail in outbox.all()] == [request.body] * 2
    outbox.clear()
    regatta.publish(regatta.sail(FINISHES))
    assert [mail.to for mail in outbox.all()] == [ANNA]


def test_one_mailbox_cannot_be_flooded_through_the_form(regatta, client, outbox):
    for number in range(10):
        submit(client, form_of(regatta), email=f"anna+{number}@example.org")
    assert "too many mails today" in page_text(submit(client, form_of(regatta), email="A.nna@example.org"))
    submit(client, form_of(regatta), email="bart@example.org")
    assert (len(outbox.all()), Reader.objects.count()) == (11, 11)


@pytest.mark.parametrize("typed", ["", "anna", '"Buy.now"@example.org', "a@example.org, b@example.org"])
def test_what_is_not_one_plain_address_is_refused_beside_its_field(regatta, client, outbox, typed):
    assert list(submit(client, form_of(regatta), email=typed).context["form"].errors) == ["email"]
    assert (outbox.all(), Reader.objects.count()) == ([], 0)


def test_each_reads_her_own_language(regatta, outbox):
    subscribe(Client(), outbox, regatta, "nl@example.org", "nl")
    subscribe(Client(), outbox, regatta, "en@example.org", "en")
    regatta.publish(regatta.sail(FINISHES))
    dutch, english = outbox.all()
    assert (dutch.subject, english.subject) == ("Uitslag: Test series", "Results: Test series")
    assert "Afmelden voor deze mails:" in dutch.body and "To stop these mails:" in english.body


def test_one_click_stops_her_list_alone_and_a_fetch_stops_nothing(regatta, client, outbox, smtp):
    subscribe(client, outbox, regatta)
    subscribe(client, outbox, regatta, "bart@example.org")
    regatta.publish(regatta.sail(FINISHES))
    hers, _his = smtp.deliver()
    stop = paths_in(hers.get_content())[-1]
    assert hers["List-Unsubscribe"] == f"<{SITE}{stop}>"
    assert hers["List-Unsubscribe-Post"] == "List-Unsubscribe=One-Click"

    mail_program = Client(enforce_csrf_checks=True)
    assert "Stop these mails?" in page_text(mail_program.get(stop))
    regatta.publish(regatta.sail(FINISHES))
    assert len(outbox.to(ANNA)) == 1
    assert mail_program.post(stop, {"List-Unsubscribe": "One-Click"}).status_code == 200
    regatta.publish(regatta.sail(FINISHES))
    assert [message["To"] for message in smtp.deliver()] == ["bart@example.org"] * 2
    assert not Reader.objects.filter(address=ANNA).exists()
    assert "were stopped" in page_text(mail_program.get(stop))


def test_nothing_goes_out_for_an_event_that_is_not_public(regatta, admin, client, staff, outbox):
    confirmed_at = subscribe(client, outbox, regatta)
    regatta.publish(regatta.sail(FINISHES))
    regatta.event.is_public = False
    audit.save(admin, regatta.event)
    regatta.publish(regatta.sail(FINISHES))
    assert outbox.all() == []
    assert "by mail" not in page_text(staff.get(regatta.event.get_absolute_url()))
    assert {client.get(path).status_code for path in (form_of(regatta), confirmed_at)} == {404}
    assert client.post(Reader.objects.get().get_absolute_url()).status_code == 200


def test_a_preview_and_another_event_send_nothing(regatta, admin, client, outbox):
    subscribe(client, outbox, regatta)
    with rehearsal():
        regatta.publish(regatta.sail(FINISHES))
    other = Regatta.of(admin, {"B 1": "1.004"})
    other.publish(other.sail({"B 1": "15:00:00"}))
    assert outbox.all() == []


def test_her_address_is_on_no_page_not_even_those_of_her_links(regatta, client, staff, outbox):
    confirmed_at, stop = subscribe(client, outbox, regatta), Reader.objects.get().get_absolute_url()
    for path in (regatta.event.get_absolute_url(), form_of(regatta), confirmed_at, stop):
        assert ANNA not in Client().get(path).content.decode()
    assert ANNA not in page_text(staff.get("/club/audit/"))
    assert {client.get(path)["X-Robots-Tag"] for path in (confirmed_at, stop)} == {"noindex"}


@pytest.mark.parametrize(("days_since_the_race", "left"), [(59, 1), (61, 0)])
def test_addresses_are_erased_sixty_days_after_the_event(regatta, client, outbox, days_since_the_race, left):
    subscribe(client, outbox, regatta)
    age(days=100)
    regatta.race(day=today() - timedelta(days=days_since_the_race))
    forget_subscribers()
    assert Reader.objects.count() == left


@pytest.mark.parametrize(("days", "left"), [(6, 1), (8, 0)])
def test_an_address_that_is_not_confirmed_is_erased_after_a_week(regatta, client, outbox, days, left):
    submit(client, form_of(regatta), email=ANNA)
    age(days=days)
    forget_subscribers()
    assert Reader.objects.count() == left


def test_the_addresses_of_a_removed_event_are_erased(admin, client, outbox):
    regatta = Regatta.of(admin, {})
    subscribe(client, outbox, regatta)
    remove_event(admin, regatta.event)
    forget_subscribers()
    assert not Reader.objects.exists()


def test_erasing_a_person_reaches_the_lists_and_the_outbox(regatta, admin, client, outbox):
    hers = boat(admin, "C 1", owner="Anna", owner_email="Anna@Example.org")
    subscribe(client, outbox, regatta)
    subscribe(client, outbox, regatta, "anna@example.com")  # a namesake
    Reader.objects.create(kind="reminders", address=ANNA, token="hers")
    race = regatta.sail(FINISHES)
    regatta.publish(race)
    regatta.finish(race, {"A 2": "15:10:00 DSQ"})
    regatta.publish(reason="Protest by Anna")
    erase_owner(admin, hers)
    assert [reader.address for reader in Reader.objects.all()] == ["anna@example.com"]
    assert [mail.to for mail in Mail.objects.all()] == ["anna@example.com"] * 2
    assert "Protest by …" in Mail.objects.last().body
