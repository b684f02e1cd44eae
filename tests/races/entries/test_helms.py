"""Who sails her, and for which club."""

from django.urls import reverse

from handicap.club.models import Club
from measurement.boats.operations import save_boat
from races.entries.operations import save_entry
from tests.builders import Regatta
from tests.forms import preview, submit
from tests.reading import page_text, pdf_text
from tests.seasons import event

PEOPLE = {"owner": "Made Up", "club": "WV Verzonnen"}


def test_helm_and_club_come_from_the_register_and_stand_in_every_form_of_the_results(admin, client):
    regatta = Regatta.of(admin, {"B": "0.784"})
    regatta.enter({"A": "1.004"}, **PEOPLE)
    regatta.publish(race := regatta.sail({"A": "15:00:00", "B": "15:30:00"}))
    path = regatta.event.get_absolute_url()
    for page in (path, race.get_absolute_url(), f"{path}results.html", f"{path}prizes/"):
        assert "Made Up, WV Verzonnen" in page_text(client.get(page)), page
    for paper in (f"{path}standings.pdf", f"/races/{race.pk}/results.pdf", f"{path}prizes.pdf"):
        assert "Made Up, WV Verzonnen" in pdf_text(client.get(paper).content), paper
    for table in (f"{path}standings.csv", f"{path}results.csv"):
        assert ";Made Up;WV Verzonnen\r\n" in client.get(table).content.decode(), table
    winner = client.get(f"/api/v1{path}results/").json()["fleets"][0]["boats"][0]
    assert (winner["helm"], winner["club"]) == tuple(PEOPLE.values())


def test_a_club_that_keeps_owners_private_gets_no_helm_filled_in(admin, staff):
    submit(staff, "/club/", shows_owners=None)
    regatta = Regatta.of(admin, {})
    regatta.enter({"A": None}, **PEOPLE)
    assert (Club.current().shows_owners, regatta.entry("A").helm, regatta.entry("A").club) == (
        False,
        "",
        "WV Verzonnen",
    )


def test_a_sold_boat_gets_her_new_owner_only_where_the_old_one_was_still_to_sail(admin):
    sailed = Regatta.of(admin, {})
    sailed.enter({"A": "1.004"}, **PEOPLE)
    sailed.sail({"A": "15:00:00"})
    coming, lent = event(admin, "Coming", idle="A"), event(admin, "Lent", idle="A")
    entry = lent.entry("A")
    entry.helm = "A Friend"
    save_entry(admin, entry)
    entry.boat.owner = "New Owner"
    save_boat(admin, entry.boat)
    assert [each.entry("A").helm for each in (sailed, coming, lent)] == ["Made Up", "New Owner", "A Friend"]


def test_results_with_helms_read_back_as_a_finish_sheet(admin, client, staff):
    regatta = Regatta.of(admin, {"B": "0.784"})
    regatta.enter({"A": "1.004"}, **PEOPLE)
    regatta.sail({"A": "15:00:00", "B": "15:30:00"})
    path = regatta.event.get_absolute_url()
    for language in ("nl", "en"):
        exported = client.get(f"{path}results.csv", {"lang": language}).content
        said = page_text(preview(staff, reverse("event-import-finishes", args=[regatta.event.pk]), exported))
        assert "A Boat A Unchanged" in said and "is unknown" not in said


def test_mending_an_owners_name_keeps_the_club_that_was_typed_on_her_entry(admin):
    regatta = Regatta.of(admin, {})
    regatta.enter({"A": None}, owner="made upp")
    entry = regatta.entry("A")
    entry.club, entry.boat.owner = "WV Elders", "Made Up"
    save_boat(admin, save_entry(admin, entry).boat)
    assert (regatta.entry("A").helm, regatta.entry("A").club) == ("Made Up", "WV Elders")
