from datetime import timedelta

import pytest
from django.db.models import F

from handicap.club.access import strangers
from handicap.club.jobs.chores import do_chores
from handicap.club.models import StrangersWrite
from races.models import EntryRequest, Event
from tests.api_caller import Caller
from tests.builders import Regatta
from tests.reading import page_text


@pytest.fixture
def post(client, regatta):
    def send(address="127.0.0.1", **given):
        body = {
            "event": regatta.event.pk,
            "fleet": regatta.fleet.pk,
            "sail_number": "VB 12",
            "name": "Zwaluw",
        }
        body |= {"helm": "The helm", "email": "helm@example.org"} | given
        return client.post("/api/v1/entry-requests/", body, "application/json", REMOTE_ADDR=address)

    return send


def test_a_stranger_asks_and_only_the_committee_reads_and_accepts(
    client, committee, measurer, regatta, zwaluw, post
):
    sent = post(state="accepted", is_paid=True, helm="The\nhelm")
    asked = sent.json()
    assert (sent.status_code, asked["state"], asked["is_paid"]) == (201, "new", False)
    assert asked["has_valid_rating"] and "is received" in page_text(client.get(asked["link"]))
    own = f"entry-requests/{asked['id']}/"
    for caller, status in ((Caller(client), 401), (Caller(client, measurer), 403)):
        tried = ("get", "entry-requests/"), ("get", own), ("patch", own), ("post", f"{own}accept/")
        assert {caller(*each).status_code for each in tried} == {status}
    call = Caller(client, committee)
    assert call("get", f"entry-requests/?event={regatta.event.pk}").json()["results"][0]["id"] == asked["id"]
    assert call("post", f"{own}accept/", {"revision": 7}).status_code == 400
    assert [call("post", f"{own}accept/", {}).json()["state"] for _ in range(2)] == ["accepted"] * 2
    assert regatta.entry("VB 12").helm == "The helm"
    assert call("patch", own, {"helm": "Other", "is_paid": True}).json()["is_paid"]
    assert regatta.entry("VB 12").helm == "Other"
    assert call("post", f"{own}decline/", {}).json()["state"] == "declined"
    assert regatta.event.entries.count() == 1


def test_a_refusal_names_its_field(admin, post):
    assert list(post(fleet=Regatta.of(admin, {}).fleet.pk).json()) == ["fleet"]
    for closed in ({"takes_entries": False}, {"takes_entries": True, "is_public": False}):
        Event.objects.update(**closed)
        assert list(post().json()) == ["event"]
    assert not EntryRequest.objects.exists()


def test_a_clubhouse_gets_through_and_a_flood_stops_only_its_sender_for_a_while(client, regatta, post, ask):
    assert [post(sail_number=f"X {number}").status_code for number in range(61)] == [201] * 60 + [429]
    assert post()["Retry-After"] == "600" and post("192.0.2.7").status_code == 201
    ask(sail_number="Y 1", name="Kept")
    assert ask.page.status_code == 429 and b'value="Kept"' in ask.page.content
    StrangersWrite.objects.update(at=F("at") - timedelta(minutes=10))
    assert post().status_code == 201
    StrangersWrite.objects.update(at=F("at") - timedelta(days=1))
    do_chores()
    assert not StrangersWrite.objects.exists()


def test_one_ipv6_network_is_one_sender_and_all_senders_together_have_a_limit(post, monkeypatch):
    monkeypatch.setattr(strangers, "MOST_FROM_ONE", {timedelta(hours=1): 1})
    monkeypatch.setattr(strangers, "MOST_FROM_ALL", {timedelta(hours=1): 3})
    addresses = "2001:db8::1", "2001:db8::2", "2001:db8:0:1::1", "192.0.2.1", "192.0.2.2"
    assert [post(address).status_code for address in addresses] == [201, 429, 201, 201, 429]
