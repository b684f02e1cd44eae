"""What a championship takes from its events."""

import io
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from handicap.scoring.model import Basis, Options, OwnCode
from races.championships.operations import publish_championship
from races.entries.operations import enter_boats, save_entry
from races.events.operations import save_fleet
from races.models import Championship, Event, Fleet
from races.results.api import ResultsSerializer
from races.starts.operations import remove_race
from tests.api_caller import Caller
from tests.forms import submit
from tests.reading import page_text, pdf_text, public_standings
from tests.seasons import championship, event, registered, sail


@pytest.fixture
def three(admin):
    return [
        event(admin, "Spring", "A B C"),
        event(admin, "Summer", "B A D", fleet="OPEN"),
        event(admin, "Autumn", "C D B"),
    ]


def helmed(regatta, **helms):
    for sail_number, helm in helms.items():
        entry = regatta.entry(sail_number)
        entry.helm = helm
        save_entry(regatta.actor, entry)
    regatta.publish(reason="Helms")


def test_the_api_makes_one_from_a_name_its_events_and_how_many_count(admin, client, three):
    given = {"name": "The year", "events": [each.event.pk for each in three], "count_best": 2}
    made = Caller(client, admin)("post", "championships/", given)
    assert (made.status_code, given.items() <= made.json().items()) == (201, True)
    # Four boats, so a missed event is 5. A and B keep 1 and 2, and B did better in the last event.
    assert public_standings(client, Championship.objects.get()) == {
        "Open": ["B: 2, 1, (3) = 3", "A: 1, 2, (5 DNC) = 3", "C: 3, (5 DNC), 1 = 4", "D: (5 DNC), 3, 2 = 5"]
    }


def test_the_api_changes_only_what_is_given_and_refuses_what_is_not_its_own(admin, client, three):
    call, year = Caller(client, admin), championship(admin, *three[:2], weights=[Decimal(2)])
    path, spring, autumn = f"championships/{year.pk}/", three[0].event, three[2].event
    assert call("patch", path, {"count_best": 1}).json()["weights"][str(spring.pk)] == "2.00"
    for wrong in ({"races": [autumn.races.get().pk]}, {"weights": {str(autumn.pk): "2"}}, {"events": []}):
        refused = call("patch", path, wrong)
        assert (refused.status_code, next(iter(wrong)) in refused.content.decode()) == (400, True)
    assert call("patch", path, {"races": [spring.races.get().pk]}).json()["per_race"] is True
    assert call("post", f"{path}publish/", {}).json()["version"] == 1
    assert call("delete", path).status_code == 400


def test_events_stand_in_the_order_in_which_they_ended(admin, client):
    late = event(admin, "Late", "A B", day=date(2025, 9, 1))
    early = event(admin, "Early", "B A", day=date(2025, 5, 1))
    assert public_standings(client, championship(admin, late, early))["Open"] == [
        "A: 2, 1 = 3",
        "B: 1, 2 = 3",
    ]


def test_entering_without_sailing_earns_no_rank_and_a_guest_has_no_row(admin, client):
    small, large = event(admin, "Small", "A G", idle="B", final=False), event(admin, "Large", "B C D A")
    guest = small.entry("G")
    guest.is_guest = True
    save_entry(admin, guest)
    small.publish(*small.event.races.all())
    rows = public_standings(client, championship(admin, small, large))["Open"]
    assert rows == ["A: 1, 4 = 5", "B: 5 DNC, 1 = 6", "C: 5 DNC, 2 = 7", "D: 5 DNC, 3 = 8"]


def test_all_races_of_one_event_give_that_events_own_scores(admin, client):
    options = Options(non_finishers=Basis.FINISHERS, win_points=Decimal("0.75"), count_absent_entries=False)
    series = event(admin, "Series", "A B=C", "C A:DNF B:OOD", "B A", idle="Z", options=options)
    own = public_standings(client, series.event)
    assert "B: 2.5, 1.6 OOD, 0.75 = 4.85" in own["Open"]  # (2.5 + 0.75) / 2 = 1.625
    assert public_standings(client, championship(admin, series, per_race=True)) == own


def test_spring_and_autumn_come_from_one_event_and_autumn_leaves_a_spring_average_alone(admin, client, staff):
    series = event(admin, "Wednesdays", "A B C", "B C A:OOD", "B C A", "C B A")
    races = list(series.event.races.all())
    page = staff.get(f"/championships/new/?event={series.event.pk}")
    submit(staff, page, name="Spring", **{f"races_{series.event.pk}": [race.pk for race in races[:2]]})
    autumn = championship(admin, series, races=races[2:], per_race=True)
    # In the event her duty scores (1 + 3 + 3) / 3 = 2.3.
    spring = public_standings(client, Championship.objects.get(name="Spring"))
    assert spring["Open"] == ["A: 1, 1 OOD = 2", "B: 2, 1 = 3", "C: 3, 2 = 5"]
    assert public_standings(client, autumn)["Open"] == ["C: 2, 1 = 3", "B: 1, 2 = 3", "A: 3, 3 = 6"]
    assert "R3–R4: races 3 to 4 of Wednesdays" in page_text(client.get(autumn.get_absolute_url()))


def test_over_races_of_several_events_staying_away_from_a_small_one_gains_nothing(admin, client):
    small, large = event(admin, "Small", "A", idle="B"), event(admin, "Large", "B C D A", weight=2)
    rows = public_standings(client, championship(admin, small, large, per_race=True, weights=[Decimal(3)]))
    assert rows["Open"] == ["A: 3, 8 = 11", "B: 15 DNC, 2 = 17", "C: 15 DNC, 4 = 19", "D: 15 DNC, 6 = 21"]


def test_removing_the_only_chosen_race_does_not_let_the_others_count(admin, client):
    series = event(admin, "Series", "A B")
    final = championship(admin, series, races=[planned := series.race()], per_race=True)
    remove_race(admin, planned)
    assert public_standings(client, final) == {}


def test_ticked_races_cannot_count_as_a_rank_in_the_event(admin, staff):
    series = event(admin, "Series", "A B")
    ticked = {f"races_{series.event.pk}": series.event.races.get().pk}
    refused = submit(
        staff, f"/championships/new/?event={series.event.pk}", name="X", per_race="False", **ticked
    )
    assert "count one by one" in page_text(refused) and not Championship.objects.exists()


def test_a_fleet_under_another_name_is_pointed_out_and_can_be_matched_or_left_out(admin, client, staff):
    first, second = event(admin, "One", "A B", fleet="Small"), event(admin, "Two", "B A", fleet="Small boats")
    save_fleet(admin, Fleet(event=second.event, name="Overall", kind="overall", system="arrival"))
    second.publish(reason="Overall")
    year = championship(admin, first, second)
    assert "another name for the same fleet" in page_text(staff.get(year.get_absolute_url()))
    edit = f"/championships/{year.pk}/edit/"
    assert "must stay a fleet" in page_text(submit(staff, edit, fleet_small="Overall", fleet_overall="-"))
    saved = submit(staff, edit, fleet_smallboats="Small", fleet_overall="-")
    assert public_standings(client, year) == {"Small": ["B: 2, 1 = 3", "A: 1, 2 = 3"]}
    assert "another name" not in page_text(saved)


def test_joined_fleets_keep_each_boats_place_among_her_own(admin, client):
    both = event(admin, "Both", idle="A B C D")
    large = save_fleet(admin, Fleet(event=both.event, name="Large", system="arrival"))
    enter_boats(admin, large, [registered(admin, each) for each in "XY"])
    both.publish(sail(both, "X Y A B C D"))
    year = championship(admin, both, points="percentage", fleet_names={"Large": "Open"})
    nets = dict(row.replace(" ", "").partition(":")[::2] for row in public_standings(client, year)["Open"])
    assert nets == {"A": "100=100", "X": "100=100", "B": "75=75", "C": "50=50", "Y": "50=50", "D": "25=25"}


def test_by_helm_follows_a_person_from_boat_to_boat_and_says_what_is_in_doubt(admin, client, staff):
    first, second = event(admin, "One", "A B C E"), event(admin, "Two", "B D A C")
    helmed(first, A="Helm One", B="Helm Two", C="H. Three")
    helmed(second, A="Helm Two", B="helm one", C="Helm Three", D="Helm One")
    year = championship(admin, first, second, by_helm=True)
    boats = client.get(f"/api/v1/championships/{year.pk}/results/").json()["fleets"][0]["boats"]
    # Five rows, so a missed event is 6.
    assert [(b["helm"].lower(), b["net"]) for b in boats] == [
        *(("helm one", "2"), ("helm two", "5"), ("h. three", "9"), ("helm three", "10"), ("", "10")),
    ]
    said = page_text(staff.get(year.get_absolute_url()))
    assert "With two results in Two, of which the better counts" in said
    assert "Without a helm in One, and so ranked as a boat: E Boat E." in said
    assert "H. Three and Helm Three count as different helms" in said


def test_her_sum_can_be_redone_by_hand(admin, client, three):
    year = championship(admin, *three, points="austrian", weights=[Decimal(2)], count_best=2, minimum_races=3)
    page = client.get(year.get_absolute_url())
    assert "Not ranked: 2 of the 3 races that it takes." in page_text(page)
    link = f"/championships/{year.pk}/sum/{three[0].entry('B').pk}"
    assert link in page.content.decode()
    # log 1.5 = 0.17609 and log 3 = 0.47712.
    said = page_text(client.get(link))
    assert "Place 2 of 3 entries. 101 + 1000 × log(3 / 2) → 277. With its weight: 277 × 2 = 554." in said
    assert "Her worst score is discarded: 101 in Autumn. Total 1233, net 1132." in said
    ranks = client.get(f"/api/v1/championships/{year.pk}/results/").json()["fleets"][0]["boats"]
    assert [boat["rank"] for boat in ranks] == [1, None, None, None]


def test_it_is_exported_as_an_events_standings_are(admin, client, three):
    path = championship(admin, *three, count_best=2).get_absolute_url()
    printed = pdf_text(client.get(f"{path}standings.pdf").content)
    assert "E1: Spring; E2: Summer; E3: Autumn." in printed and "2 A Boat A 1 2 (5 DNC) 8 3" in printed
    assert "in Autumn, the last in which they differ, she scored 3 against 5 (A8.2)" in printed
    [sheet] = openpyxl.load_workbook(io.BytesIO(client.get(f"{path}standings.xlsx").content))
    assert list(sheet.values)[:2] == [
        ("fleet", "rank", "sail_number", "name", "Spring", "Summer", "Autumn", "total", "net"),
        ("Open", 1, "B", "Boat B", 2, 1, "(3)", 6, 3),
    ]
    assert "1 B Boat B 3 2 1 (3) 6" in page_text(client.get(f"{path}results.html"))


def test_results_of_a_hidden_event_hide_it_but_a_hidden_plan_does_not(admin, client, three):
    plan = event(admin, "A secret plan")
    Event.objects.filter(pk=plan.event.pk).update(is_public=False)
    year = championship(admin, *three, plan)
    assert "Spring" in (said := page_text(client.get(year.get_absolute_url()))) and "secret" not in said
    assert plan.event.pk not in client.get(f"/api/v1/championships/{year.pk}/").json()["events"]
    Event.objects.filter(name="Spring").update(is_public=False)
    assert client.get(year.get_absolute_url()).status_code == 404


def test_more_events_take_no_more_queries(admin, client, staff, three):
    def queries(year):
        with CaptureQueriesContext(connection) as asked:
            for visitor in (client, staff):
                assert visitor.get(year.get_absolute_url()).status_code == 200
        return len(asked)

    more = [event(admin, f"Event {number}", "A B C D E") for number in range(6)]
    assert queries(championship(admin, *three[:2])) == queries(championship(admin, *three, *more))


def test_a_heavy_event_is_the_first_discard_unless_it_always_counts(admin, client, staff):
    light, heavy = event(admin, "Light", "X Y A"), event(admin, "Heavy", "X A Y")
    year = championship(admin, light, heavy, weights=[1, 2], count_best=1)
    assert "A: 3, (4) = 3" in public_standings(client, year)["Open"]
    assert "first to be discarded: Heavy." in page_text(staff.get(year.get_absolute_url()))
    saved = submit(staff, f"/championships/{year.pk}/edit/", **{f"always_{heavy.event.pk}": "on"})
    assert "A: (3), 4 = 4" in public_standings(client, year)["Open"]
    assert "Heavy cannot be discarded." in page_text(saved) and "first to be discarded" not in page_text(
        saved
    )
    assert client.get(f"/api/v1/championships/{year.pk}/").json()["always_count"] == [heavy.event.pk]


def test_the_rules_say_how_many_count_when_more_always_count_than_the_best_number(admin, client, staff):
    spring, autumn = event(admin, "Spring", "X Y A"), event(admin, "Autumn", "X A Y")
    year = championship(admin, spring, autumn, count_best=1)
    always = {f"always_{each.event.pk}": "on" for each in (spring, autumn)}
    saved = submit(staff, f"/championships/{year.pk}/edit/", **always)
    assert "A: 3, 2 = 5" in public_standings(client, year)["Open"]
    assert "Events sailed: 2. Counted: 2." in page_text(saved)


def test_a_clubs_own_code_keeps_its_letters_its_average_and_its_meaning(admin, client):
    duty = OwnCode("WAL", "shore duty", came_to_start=False)
    series = event(admin, "Series", "A B", "B A", "B A:WAL", options=Options(own_codes=(duty,)))
    year = championship(admin, series, per_race=True, points="percentage", minimum_races=3)
    assert "A: 100, 50, 75 WAL = 225" in public_standings(client, year)["Open"]
    said = page_text(client.get(f"/championships/{year.pk}/sum/{series.entry('A').pk}"))
    assert "WAL: shore duty. She scores her average of R1, R2" in said and "Rank 2 of 2" in said


def test_a_fleet_that_is_renamed_in_one_event_stays_one_fleet(admin, client, staff, three):
    year = championship(admin, *three)
    before, spring = public_standings(client, year), three[0]
    submit(staff, f"/events/{spring.event.pk}/fleets/{spring.fleet.pk}/", name="All boats")
    spring.publish(reason="Renamed")
    assert public_standings(client, year) == before


def test_the_reply_is_what_the_api_reference_describes(admin, client, three):
    for scored in (three[0].event, championship(admin, *three)):
        reply = client.get(f"/api/v1{scored.get_absolute_url()}results/").json()
        assert reply["fleets"] and reply == ResultsSerializer(reply).data


def test_an_event_that_goes_by_race_number_keeps_that_order(admin, client):
    series = event(admin, "Series", idle="A B")
    series.event.races_by_number = True
    series.event.save()
    series.publish(sail(series, "A B", day=date(2025, 6, 2)), sail(series, "B A", day=date(2025, 6, 1)))
    rows = public_standings(client, championship(admin, series, per_race=True))["Open"]
    assert rows == ["B: 2, 1 = 3", "A: 1, 2 = 3"]


def test_an_average_without_discards_goes_by_the_championships_races_and_discards(admin, client):
    duty = OwnCode("RC", came_to_start=False, average_without_discards=True)
    series = event(admin, "Series", "A B C", "B C A", "B C A:RC", "B A C", options=Options(own_codes=(duty,)))
    spring = championship(
        admin, series, races=list(series.event.races.all())[:3], per_race=True, count_best=2
    )
    assert "A: 1, (3), 1 RC = 2" in public_standings(client, spring)["Open"]


def test_a_version_with_results_of_a_hidden_event_keeps_it_hidden(admin, client, staff, three):
    Event.objects.filter(name="Spring").update(is_public=False)
    publish_championship(admin, year := championship(admin, *three))
    submit(staff, f"/championships/{year.pk}/edit/", events=[three[1].event.pk])
    assert year.counted.count() == 1 and client.get(year.get_absolute_url()).status_code == 404


def test_by_helm_the_prize_is_the_helms_with_all_her_boats_and_a_slip_in_a_name_is_queried(
    admin, client, staff
):
    first, second = event(admin, "One", "A C"), event(admin, "Two", "B C")
    helmed(first, A="Helm One", C="Third Helm")
    helmed(second, B="Helm One", C="Third Helmm")
    year = championship(admin, first, second, by_helm=True)
    assert "1 Helm One A Boat A, B Boat B 2 points" in page_text(
        client.get(f"{year.get_absolute_url()}prizes/")
    )
    assert "Third Helm and Third Helmm count as different" in page_text(staff.get(year.get_absolute_url()))
    assert "B Boat B. Place 1 of 2" in page_text(
        client.get(f"/championships/{year.pk}/sum/{first.entry('A').pk}")
    )


def test_a_link_to_her_sum_outlasts_an_earlier_event_that_is_added(admin, client, staff, three):
    year = championship(admin, *three[1:])
    link = f"/championships/{year.pk}/sum/{three[1].entry('B').pk}"
    added = submit(staff, f"/championships/{year.pk}/edit/", events=[each.event.pk for each in three])
    assert "Added: Spring." in page_text(added)
    assert "B Boat B Provisional Open Rank 1 of 4, with a net score of 6." in page_text(client.get(link))
