"""One boat that is asked for more than once: from a second tab, by a partner, or on paper too."""

import pytest
from django.test import Client

from races.entries.operations import save_entry
from races.models import Entry, EntryRequest, Event
from tests.builders import boat
from tests.forms import submit
from tests.reading import page_text


def read(client, asked):
    return page_text(client.get(asked.get_absolute_url()))


def withdraw(client, asked):
    page = submit(client, f"{asked.get_absolute_url()}withdraw/")
    asked.refresh_from_db()
    return page_text(page)


def test_a_spare_request_never_says_that_an_entered_boat_is_withdrawn(client, regatta, zwaluw, ask, answer):
    spare = ask(zwaluw)
    answer("accept", accepted := ask(zwaluw, helm="From another tab"))
    assert "entered already. This request is no longer needed" in read(client, spare)
    assert accepted.token in client.get(spare.get_absolute_url()).content.decode()
    assert accepted.token not in Client().get(spare.get_absolute_url()).content.decode()
    assert "entered, but not through this request" in page_text(client.get("/my-boat/"))

    assert "She stays on the entry list" in page_text(client.get(f"{spare.get_absolute_url()}withdraw/"))
    said = withdraw(client, spare)
    assert "only taken back this request. She stays on the entry list" in said
    assert "Your entry is withdrawn" not in said and regatta.entry("VB 12").withdrawn_from is None
    assert spare.token not in client.get("/my-boat/").content.decode()
    client.post(spare.get_absolute_url(), {"do": "renew"})
    assert EntryRequest.objects.get(pk=spare.pk).state == "withdrawn"


def test_a_boat_that_the_committee_entered_itself_is_withdrawn_there(admin, client, regatta, zwaluw, ask):
    spare = ask(zwaluw)
    save_entry(admin, Entry(event=regatta.event, boat=zwaluw, fleet=spare.fleet))
    assert "She stays on the entry list. To withdraw her, ask the race committee." in withdraw(client, spare)


def test_a_described_boat_is_recognised_once_she_is_registered_by_hand(admin, client, regatta, ask):
    spare = ask(sail_number="x9", name="New")
    save_entry(admin, Entry(event=regatta.event, boat=boat(admin, "X 9", name="New"), fleet=spare.fleet))
    assert "She stays on the entry list" in withdraw(client, spare)


def test_her_partner_and_the_committee_read_that_she_has_withdrawn(client, zwaluw, ask, answer):
    hers, his = ask(zwaluw), ask(zwaluw, helm="Partner")
    answer("accept", hers)
    withdraw(client, hers)
    assert "She has been withdrawn through another request" in read(client, his)
    assert "was withdrawn. Does she still take part?" in page_text(answer("accept", hers))
    assert "Your entry is withdrawn. Another request for this boat is still open" in read(client, hers)
    assert "Another request" not in withdraw(client, his)


def test_a_new_boat_that_is_described_twice_is_one_boat(client, ask, answer):
    first, second = ask(sail_number="X 9", name="New"), ask(sail_number="x9", name="NEW")
    other = ask(sail_number="X 9", name="Another")
    assert "Another request for this boat is still open" in read(client, first)
    answer("accept", first)
    assert ["entered already" in read(client, asked) for asked in (second, other)] == [True, False]


@pytest.mark.parametrize("is_described", [False, True])
def test_a_boat_takes_one_place_however_often_she_asks(client, regatta, zwaluw, ask, answer, is_described):
    Event.objects.update(most_entries=3)
    spellings = [{"sail_number": number, "name": "New"} for number in ("X 9", "x9", "X-9")]
    *early, third = spellings if is_described else [{"yacht": zwaluw, "helm": helm} for helm in "ABC"]
    hers = [ask(**typed) for typed in early]
    assert "Places left: 1 of 3" in page_text(client.get(regatta.event.get_absolute_url()))
    last = ask(sail_number="X 1", name="Last")
    hers.append(ask(**third))
    late = ask(sail_number="X 2", name="Late")
    assert [asked.state for asked in (*hers, last, late)] == ["new"] * 4 + ["waiting"]
    answer("accept", hers[0])
    assert "There is room for a boat from the waiting list" in page_text(answer("decline", last))


def test_a_waiting_double_of_an_entered_boat_is_offered_no_place(zwaluw, ask, answer):
    Event.objects.update(most_entries=1)
    first, second = ask(zwaluw), ask(zwaluw, helm="Partner")
    Event.objects.update(most_entries=5)
    assert second.state == "waiting" and "There is room" not in page_text(answer("accept", first))
