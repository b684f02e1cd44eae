"""Her last result and standing on the card, and her seasons on her page."""

import re
from datetime import date, timedelta

from django.db import connection
from django.test.utils import CaptureQueriesContext

from handicap.scoring.model import Options
from races.entries.operations import enter_boats, save_entry
from races.events.operations import change_event
from races.models import Event, Fleet
from tests.builders import RACE_DAY, Regatta
from tests.races.my_boat.cards import card
from tests.reading import page_text

B_A_C = {"A": "15:10:00", "B": "15:00:00", "C": "15:20:00"}
A_B_C = {"A": "15:00:00", "B": "15:10:00", "C": "15:20:00"}


def results(client, sail_number="A"):
    return card(client, sail_number).partition("Last result ")[2]


def another_event(regatta, options=None):
    other = Regatta.of(regatta.actor, {}, options)
    enter_boats(regatta.actor, other.fleet, [entry.boat for entry in regatta.event.entries.all()])
    return other


def test_each_says_whether_it_is_provisional_or_final(regatta, client):
    first = regatta.sail(B_A_C)
    said = (
        "Place 2 of 3 Test series, Race 1 · 14 June 2025 {0} "
        "Standings Place 2 of 3 Test series, Open · net score 2 after 1 race {0}"
    )
    assert results(client) == said.format("Provisional")
    regatta.publish(first)
    assert results(client) == said.format("Final")

    second = regatta.sail({"C": "15:00:00"})
    assert results(client) == said.format("Final")
    assert results(client, "C") == (
        "Place 1 so far Test series, Race 2 · 21 June 2025 Provisional "
        "Standings Place 3 of 3 Test series, Open · net score 3 after 1 race Final"
    )
    regatta.finish(second, {"A": "DNC", "B": "DNF"})
    # A race that she stayed away from is not her last. Her 2 + 4 is behind B's 1 + 4 and C's 3 + 1.
    assert results(client) == (
        "Place 2 of 3 Test series, Race 1 · 14 June 2025 Final "
        "Standings Place 3 of 3 Test series, Open · net score 6 after 2 races Provisional"
    )
    assert results(client, "B").startswith("DNF Test series, Race 2")


def test_it_shows_nothing_that_the_event_hides(admin, regatta, client, now):
    regatta.event.live_results = False
    change_event(admin, regatta.event)
    race = regatta.sail(B_A_C)
    now("16:00")
    assert card(client) == "Started Today, 14:00 Open · Test series, Race 1"
    regatta.publish(race)
    regatta.sail(A_B_C)
    assert re.fullmatch("Place 2 of 3 .*Race 1.* Final .* after 1 race Final", results(client))
    Event.objects.update(is_public=False)
    assert card(client) == "Next start She is not entered for a coming race."


def test_a_correction_shows_once_it_is_published(regatta, client):
    regatta.publish(race := regatta.sail(B_A_C))
    regatta.finish(race, {"A": "15:10:00 DSQ"})
    assert results(client).startswith("Place 2 of 3")
    regatta.publish(race, reason="A protest")
    assert results(client).startswith("DSQ Test series")


def test_it_is_her_last_race_in_any_event(regatta, client):
    other = another_event(regatta)
    regatta.sail(B_A_C)
    other.sail(A_B_C, day=RACE_DAY + timedelta(days=1))
    regatta.sail(B_A_C | {"A": "DNC"})
    assert results(client).startswith("Place 1 of 3 Test series, Race 1 · 15 June 2025")
    assert results(client, "B").startswith("Place 1 of 2 Test series, Race 2 · 21 June 2025")


def test_it_is_of_the_fleet_that_she_started_with(admin, regatta, client):
    regatta.add_fleet("Overall", {}, kind=Fleet.Kind.OVERALL)
    small = regatta.add_fleet("Small", {"D": "1.004"})
    times = {"D": "15:30:00"} | B_A_C
    regatta.publish(regatta.sail(times))
    assert re.match("Place 1 of 1 .* Place 1 of 1 Test series, Small", results(client, "D"))
    entry = regatta.entry("A")
    entry.fleet = small
    save_entry(admin, entry, from_race=2)
    assert re.match("Place 2 of 3 .* Place 2 of 3 Test series, Open", results(client))
    regatta.publish(regatta.sail(times), reason="She changed fleet")
    assert re.match("Place 1 of 2 .*Race 2.* Small", results(client))
    assert "2 races sailed, 1 won." in page_text(client.get(entry.boat.get_absolute_url()))


def test_a_guest_has_a_time_and_a_boat_without_a_rating_no_place(admin, regatta, client):
    regatta.enter({"D": None})
    guest = regatta.entry("A")
    guest.is_guest = True
    save_entry(admin, guest)
    regatta.sail(A_B_C | {"D": "15:30:00"})
    # 3600 s × 1.004 = 3614 s
    assert results(client) == "1:00:14, guest Test series, Race 1 · 14 June 2025 Provisional"
    assert results(client, "D").startswith("Finished, without a place")


def plots(page):
    """For each plot, how far each dot is from the line of the first to that of the last."""
    found = []
    for svg in re.findall(r'(?s)<svg class="chart".*?</svg>', page.text):
        first, _middle, last = map(float, re.findall(r'points="[\d.]+,([\d.]+)', svg)[:3])
        found.append([(float(y) - first) / (last - first) for y in re.findall(r'cy="([\d.]+)"', svg)])
    return found


def test_her_page_has_each_season_and_plots_her_places(regatta, client):
    later = another_event(regatta, Options(discards_from=(4,)))
    regatta.publish(regatta.sail(A_B_C), regatta.sail(B_A_C))
    places = [B_A_C | {"A": "15:30:00"}, A_B_C | {"A": "DNC"}, A_B_C, B_A_C]
    later.publish(*(later.sail(each, day=date(2026, 5, day)) for day, each in enumerate(places, 1)))
    later.sail(A_B_C, day=date(2026, 5, 9))  # provisional
    path = regatta.entry("A").boat.get_absolute_url()

    page = client.get(path)
    said = page_text(page)
    assert "Results 2026 3 races sailed, 1 won." in said and "R1 3 R2 (DNC) R3 1 R4 2" in said
    assert "Rank 2 of 3, with a net score of 6." in said
    assert "2026 3 races sailed, 1 won 2025 2 races sailed, 1 won" in said
    assert plots(page) == [[1, 0, 0.5], [0.25, 0.5]]
    assert plots(client.get(path, {"season": 2025}))[0] == [0, 0.5]
    assert "Results 2026" in page_text(client.get(path, {"season": "x"}))

    Event.objects.filter(pk=later.event.pk).update(is_public=False)
    assert "2026" not in page_text(client.get(path)).partition("Results")[2]


def test_more_seasons_and_more_boats_take_no_more_queries(regatta, client, now):
    hers = regatta.entry("A").boat
    client.cookies["my_boat"] = hers.pk

    def queries():
        with CaptureQueriesContext(connection) as asked:
            for path in (hers.get_absolute_url(), "/my-boat/", f"/boats/{hers.pk}/calendar.ics"):
                assert client.get(path).status_code == 200
        return len(asked)

    regatta.publish(regatta.sail(A_B_C))
    few = queries()
    for year in (2026, 2027):
        other = another_event(regatta)
        other.enter({f"N {year}": "1.004"})
        other.publish(other.sail(A_B_C, day=date(year, 1, 1)))
    assert queries() <= few
