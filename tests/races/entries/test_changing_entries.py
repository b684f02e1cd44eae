"""Withdrawals, late entries and changes of fleet. One TCF for all, so boats are placed as they finish."""

import re
from uuid import uuid4

import pytest
from django.urls import reverse

from measurement.models import Boat
from races.models import Entry, Fleet
from tests.builders import Regatta, boat
from tests.built_once import built_once
from tests.forms import submit
from tests.races.devices import Device, seconds
from tests.reading import page_text, pdf_text, public_race, public_standings

LARGE = {"A": "15:00:00", "B": "15:01:00", "C": "DNF"}
SMALL = {"S": "15:20:00", "T": "15:21:00"}


@built_once
def regatta(admin):
    regatta = Regatta.of(admin, dict.fromkeys("ABC", "1.004"), fleet="Large")
    regatta.add_fleet("Small", dict.fromkeys("ST", "1.004"))
    return regatta


def sail(regatta, results):
    return regatta.sail(results, starts={"Small": "14:10"})


def edit_entry(staff, regatta, sail_number, **changes):
    return page_text(submit(staff, f"/entries/{regatta.entry(sail_number).pk}/", **changes))


def move(staff, regatta, sail_number, fleet, **changes):
    return edit_entry(staff, regatta, sail_number, fleet=Fleet.objects.get(name=fleet).pk, **changes)


def test_a_boat_that_withdraws_is_dnc_from_then_on_and_no_race_waits_for_her(regatta, staff, client):
    sail(regatta, LARGE | SMALL)
    second = sail(regatta, {"B": "15:00:00", "C": "15:01:00"} | SMALL)
    assert public_standings(client, regatta.event)["Large"][0] == "A: 1 = 1"
    edit_entry(staff, regatta, "A", withdrawn_from=2)
    assert public_standings(client, regatta.event)["Large"] == [
        "B: 2, 1 = 3",
        "A: 1, 4 DNC = 5",
        "C: 4 DNF, 2 = 6",
    ]
    assert "She has withdrawn from the event." in page_text(client.get(second.get_absolute_url()))


def test_a_result_after_a_withdrawal_counts_and_is_pointed_out(regatta, staff, client):
    race = sail(regatta, LARGE | SMALL)
    assert "She has results from that race on" in edit_entry(staff, regatta, "A", withdrawn_from=1)
    assert public_race(client, race)["A"] == "1"
    assert "A Boat A has withdrawn, but has a result" in page_text(
        staff.get(f"/events/{race.event_id}/publish/")
    )


def test_a_change_of_fleet_leaves_her_earlier_races_as_they_were(regatta, staff, client):
    first = sail(regatta, LARGE | SMALL)
    assert "raises what DNC scores in Small" in move(staff, regatta, "A", "Small")  # from the next race
    second = sail(regatta, LARGE | SMALL | {"A": "15:20:30"})
    assert public_standings(client, regatta.event) == {
        "Large": ["B: 2, 1 = 3", "A: 1, 4 DNC = 5", "C: 4 DNF, 4 DNF = 8"],
        "Small": ["S: 1, 1 = 2", "T: 2, 3 = 5", "A: 4 DNC, 2 = 6"],
    }
    assert "15:00:00 − 14:00:00 = 1:00:00" in page_text(client.get(first.get_absolute_url()))
    assert "15:20:30 − 14:10:00 = 1:10:30" in page_text(client.get(second.get_absolute_url()))


def test_a_change_of_fleet_can_be_taken_back(regatta, staff, client):
    sail(regatta, LARGE | SMALL)
    before = public_standings(client, regatta.event)
    move(staff, regatta, "A", "Small")
    move(staff, regatta, "A", "Large")
    assert (public_standings(client, regatta.event), regatta.entry("A").earlier_fleets) == (before, [])


def test_one_missing_result_holds_up_neither_the_standings_nor_the_publication_of_another_fleet(
    regatta, staff, client
):
    race = sail(regatta, LARGE | {"S": "15:20:00"})
    assert list(public_standings(client, regatta.event)) == ["Large"]
    assert "has a result: Race 1, Small" in page_text(client.get(regatta.event.get_absolute_url()))
    submit(staff, f"/events/{race.event_id}/publish/?race={race.pk}")
    assert "This race is final for Large." in page_text(staff.get(f"/races/{race.pk}/finishes/"))
    assert [start.is_final for start in race.starts.all()] == [True, False]
    regatta.finish(race, SMALL)
    assert regatta.publish(race).corrections == []
    first, second = (
        pdf_text(client.get(reverse("race-version-pdf", args=[race.pk, n])).content) for n in (1, 2)
    )
    assert "without a result in this race: Small" in first
    assert "without a result" not in second
    assert public_race(client, race, fleet=1) == {"S": "1", "T": "2"}


@pytest.mark.parametrize("change", ["late entry", "fleet for the whole event", "fleet from race 2"])
def test_a_final_race_reads_as_published_everywhere_beside_a_provisional_one(regatta, staff, client, change):
    first = sail(regatta, LARGE | SMALL | {"A": "15:15:00", "B": "15:16:00"})
    regatta.publish(first)

    def race_views():
        page = page_text(client.get(first.get_absolute_url()))
        paper = pdf_text(client.get(f"/races/{first.pk}/results.pdf").content).partition("Large")[2]
        sheet = client.get(f"/races/{first.pk}/results.csv").content
        return page, paper, sheet, client.get(f"/api/v1/races/{first.pk}/results/").json()

    published = race_views()
    if change == "late entry":
        regatta.enter({"L": "1.004"})
        sail(regatta, LARGE | SMALL | {"L": "DNC"})
    else:
        move(staff, regatta, "A", "Small", from_race=2 if "2" in change else 1, retime="on")
        sail(regatta, LARGE | SMALL | {"A": "15:30:00"})
    assert race_views() == published

    # Scored again, C would have 5 (a fourth entry) or 3 (A gone, and B first).
    event = f"/events/{first.event_id}"
    lines = {line.partition(",")[0] for line in public_standings(client, regatta.event)["Large"]}
    assert lines >= {"A: 1", "B: 2", "C: 4 DNF"}
    assert "C Boat C 4 DNF" in pdf_text(client.get(f"{event}/standings.pdf").content)
    assert "C;Boat C;4 DNF;" in client.get(f"{event}/standings.csv").content.decode()
    assert published[2].splitlines()[1:4] == client.get(f"{event}/results.csv").content.splitlines()[1:4]
    for path in ("/", "/results.html"):
        assert re.search(r"Boat C C \d 4 DNF|C Boat C 4 DNF", page_text(client.get(event + path)))


def test_a_late_entry_reopens_no_race_and_scores_dnc_in_it(regatta, client):
    sail(regatta, LARGE | SMALL)
    regatta.enter({"L": "1.004"})
    sail(regatta, LARGE | SMALL | {"L": "14:59:00"})
    assert public_standings(client, regatta.event)["Large"] == [
        "A: 1, 2 = 3",
        "B: 2, 3 = 5",
        "L: 5 DNC, 1 = 6",
        "C: 5 DNF, 5 DNF = 10",
    ]


def test_two_phones_that_enter_the_same_boat_make_one_entry(admin, regatta, client):
    race, known = regatta.race(), boat(admin, "VB 12")
    for name, sail_number in (("ONE", "vb12"), ("TWO", "VB-12")):
        enter = {"id": str(uuid4()), "kind": "enter", "fleet": regatta.fleet.pk, "sail": sail_number}
        tap = {"id": str(uuid4()), "kind": "time", "entry": enter["id"], "time": seconds("15:00:00")}
        reply = Device(client, regatta, race, admin, name).deliver(enter, tap, enter)
        assert reply.json()["refusals"] == [None] * 3
    assert Entry.objects.get(boat=known).finishes.get().finished_at.timestamp() == seconds("15:00:00")
    assert Boat.objects.count() == 6


def test_the_time_of_a_late_entry_that_is_refused_is_kept(admin, regatta, client):
    race = regatta.race()
    enter = {"id": str(uuid4()), "kind": "enter", "fleet": 999_999, "sail": "VB 12"}
    tap = {
        "id": str(uuid4()),
        "kind": "time",
        "entry": enter["id"],
        "time": seconds("15:00"),
        "sail": "VB 12",
    }
    reply = Device(client, regatta, race, admin, "ONE").deliver(enter, tap)
    assert reply.json()["refusals"] == ["That fleet was removed meanwhile.", None]
    assert race.taps.values_list("state", "sail_number").get() == ("unnamed", "VB 12")


@pytest.mark.parametrize(("name", "entered"), [("", []), ("boat ta 7", ["TA 7"]), ("A stranger", ["7"])])
def test_a_bare_number_is_not_taken_for_a_boat_of_the_register(admin, regatta, client, name, entered):
    boat(admin, "TA 7")
    enter = {"id": str(uuid4()), "kind": "enter", "fleet": regatta.fleet.pk, "sail": "7", "name": name}
    [refusal] = Device(client, regatta, regatta.race(), admin, "ONE").deliver(enter).json()["refusals"]
    assert [entry.boat.sail_number for entry in Entry.objects.order_by("pk")[5:]] == entered
    assert entered or 'Is "7" TA 7 Boat TA 7?' in refusal


def test_the_note_under_the_standings_counts_a_late_entry(regatta, client):
    earlier, later = sail(regatta, {}), sail(regatta, LARGE | SMALL)
    regatta.publish(later)
    regatta.enter({"L": "1.004"})
    regatta.finish(earlier, LARGE | SMALL | {"L": "DNC"})
    assert "Entries: 4. DNC scores 5." in page_text(client.get(regatta.event.get_absolute_url()))


def test_a_boat_without_a_certificate_races_on_a_rating_for_this_event(regatta, staff):
    regatta.enter({"L": None})
    race = sail(regatta, LARGE | SMALL | {"L": "15:00:00"})
    edit_entry(staff, regatta, "L", **{regatta.fleet.own_rating_key: "0,95"})
    regatta.publish(race)
    assert regatta.results(race)["L"] == (3420, 1, 1)  # 3600 × 0.95
