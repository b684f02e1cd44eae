"""The sailor's part."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from handicap.club.models import AuditEntry
from measurement.models import Boat
from races.models import EntryRequest, Event, Fleet
from tests.builders import boat, certify, declare, today
from tests.forms import submit, values_on
from tests.reading import page_text


def join(regatta, yacht=None):
    return f"/events/{regatta.event.pk}/join/" + (f"?boat={yacht.pk}" if yacht else "")


def test_she_finds_her_boat_and_reads_at_once_that_its_rating_is_valid(client, regatta, zwaluw):
    assert join(regatta) in client.get(regatta.event.get_absolute_url()).content.decode()
    assert "Boat A 1 Entered already" in page_text(client.get(join(regatta)))
    assert "A 1" not in page_text(client.get(join(regatta), {"q": "vb12"}))
    form = client.get(join(regatta, zwaluw))
    assert "TCF 0.921. Her rating is valid for this event." in page_text(form)
    assert {"fleet", "sail_number", "sail_plan"}.isdisjoint(values_on(form))


def test_a_certificate_that_ends_during_the_event_is_no_valid_rating(admin, client, regatta):
    later = regatta.race(day=today() + timedelta(weeks=3)).date
    ending = boat(admin, "VB 3")
    certify(admin, ending, "0.846", last=later - timedelta(days=1))
    said = page_text(client.get(join(regatta, ending)))
    assert f"TCF 0.846. It is not valid for the race on {later.day} {later:%b}" in said


def test_each_fleet_says_whether_she_has_its_kind_of_rating(admin, client, regatta):
    regatta.add_fleet("Guests", {}, system=Fleet.System.DECLARED)
    regatta.add_fleet("Parade", {}, system=Fleet.System.ARRIVAL)
    visitor = boat(admin, "G 1")
    declare(admin, visitor, "0.95")
    said = page_text(client.get(join(regatta, visitor)))
    assert "Open: She has no valid rating" in said and "Parade: She needs no rating" in said
    assert "0.950. Her rating is valid" in said


def test_what_she_types_is_nowhere_but_with_the_committee_until_it_is_accepted(client, regatta, ask):
    records = Boat.objects.count(), regatta.event.entries.count(), AuditEntry.objects.count()
    asked = ask(sail_number="X 9", name="Secret <b>", helm="Secret", remark="Secret")
    assert "Your request to enter is received" in page_text(ask.page)
    assert "Secret <b>" in page_text(ask.page) and b"Secret <b>" not in ask.page.content
    assert (Boat.objects.count(), regatta.event.entries.count(), AuditEntry.objects.count()) == records
    for path in ("/", "/boats/", regatta.event.get_absolute_url(), join(regatta), "/api/v1/entries/"):
        assert b"Secret" not in Client().get(path).content
    assert "no-store" in ask.page["Cache-Control"] and ask.page["X-Robots-Tag"] == "noindex"
    assert client.get(asked.get_absolute_url().replace(asked.token, "0" * 32)).status_code == 404


def test_one_press_that_arrives_twice_is_one_request(client, regatta, zwaluw):
    form = client.get(join(regatta, zwaluw))
    first, again = (submit(client, form, helm="H", phone="0612345678") for _ in range(2))
    assert first.redirect_chain == again.redirect_chain and EntryRequest.objects.count() == 1


def test_someone_who_types_the_same_does_not_get_her_link(client, regatta, zwaluw):
    pages = [submit(each, join(regatta, zwaluw), helm="H", phone="0612345678") for each in (client, Client())]
    assert pages[0].redirect_chain != pages[1].redirect_chain


def test_a_described_boat_that_the_register_has_is_recognised(regatta, zwaluw, ask):
    assert ask(sail_number="vb12", name="zwaluw").boat == zwaluw
    assert "TCF 0.921" in page_text(ask.page)


@pytest.mark.parametrize(
    ("typed", "refusal"),
    [
        ({"email": ""}, "Give an email address or a phone number"),
        ({"email": "", "phone": "zes"}, "is not a whole phone number"),
        ({"email": "helm@"}, "valid email"),
        ({"sail_number": "--"}, "is not a sail number"),
        ({"sail_number": "a1", "name": "Boat A 1"}, "entered already"),
    ],
)
def test_a_refusal_keeps_what_she_typed_and_takes_no_lock(ask, typed, refusal):
    with CaptureQueriesContext(connection) as queries:
        assert ask(**{"sail_number": "X 9", "name": "New", "remark": "Kept"} | typed) is None
    assert refusal in page_text(ask.page) and values_on(ask.page)["remark"] == ["Kept"]
    assert all(query["sql"].startswith("SELECT") for query in queries)


def test_the_last_day_counts_and_a_form_that_was_open_then_is_refused_later(client, regatta, zwaluw):
    Event.objects.update(entries_close_on=today())
    form = client.get(join(regatta, zwaluw))
    assert "helm" in values_on(form)
    Event.objects.update(entries_close_on=today() - timedelta(days=1))
    late = submit(client, form, helm="Kept", phone="0612345678")
    assert "does not take entries now" in page_text(late) and values_on(late)["helm"] == ["Kept"]
    assert "Entry is closed: the last day was" in page_text(client.get(join(regatta, zwaluw)))
    assert "Enter your boat" not in page_text(client.get(regatta.event.get_absolute_url()))
    assert not EntryRequest.objects.exists()


def test_she_changes_withdraws_and_takes_part_after_all_at_the_back_of_the_line(client, regatta, ask):
    Event.objects.update(most_entries=2)
    first, second = ask(sail_number="X 1", name="First"), ask(sail_number="X 2", name="Second")
    assert "You are number 1 on the waiting list" in page_text(ask.page)
    link = first.get_absolute_url()
    assert "X 1 Mended" in page_text(submit(client, f"{link}change/", name="Mended"))
    assert "Your entry is withdrawn" in page_text(submit(client, f"{link}withdraw/"))
    assert "cannot be changed" in page_text(submit(client, f"{link}change/", helm="Other"))
    assert "You are number 2 on the waiting list" in page_text(submit(client, link, do="renew"))
    assert "You are number 1 on the waiting list" in page_text(client.get(second.get_absolute_url()))


def test_only_her_own_device_leads_back_to_her_request_until_it_forgets(client, regatta, zwaluw, ask):
    link = ask(zwaluw).get_absolute_url().encode()
    for page in (join(regatta), "/my-boat/"):
        assert link in client.get(page).content and link not in Client().get(page).content
    assert link not in client.get("/").content  # which is shared
    client.post("/my-boat/", {"forget": ""})
    assert link not in client.get("/my-boat/").content


def test_her_chosen_boat_is_offered_without_a_search(admin, client, regatta, zwaluw):
    for number in range(12):
        boat(admin, f"B {number}")
    assert "Zwaluw" not in page_text(client.get(join(regatta)))
    client.post("/my-boat/", {"boat": zwaluw.pk}, follow=True)
    assert "VB 12 Zwaluw" in page_text(client.get(join(regatta)))


def test_the_form_shows_what_she_has_sent_already(client, regatta, zwaluw, ask):
    asked = ask(zwaluw)
    assert asked.token in client.get(join(regatta, zwaluw)).content.decode()
    assert asked.token not in Client().get(join(regatta, zwaluw)).content.decode()
