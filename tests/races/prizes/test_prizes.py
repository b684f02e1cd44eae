import re
from datetime import date

import pytest

from measurement.boats.operations import save_boat
from measurement.erasing.operations import erase_owner
from measurement.models import Boat
from races.championships.operations import publish_championship
from races.events.operations import save_fleet
from races.finishes.operations import record_finish
from races.models import Event, Fleet, Prize, Trophy
from races.models.recorded import Recorded
from races.planning.operations import copy_event
from races.starts.operations import set_course
from tests.builders import Regatta, at, today
from tests.forms import submit
from tests.reading import page_text, pdf_text
from tests.seasons import championship, event, registered, sail


def read_out(client, contest):
    """By heading: each winner's place and sail number."""
    page = client.get(f"{contest.get_absolute_url()}prizes/").content.decode().partition("<main")[2]
    winner = r'"place">(\d+)</span>.*?<small>(\w+)'
    parts = (part.partition("</h2>") for part in page.split("<h2>")[1:])
    return [(title, " ".join(map("".join, re.findall(winner, rest, re.DOTALL)))) for title, _, rest in parts]


def add_prize(staff, contest, **fields):
    return submit(staff, f"{contest.get_absolute_url()}prizes/new/", **fields)


def test_the_first_three_are_read_out_from_third_to_first_and_follow_a_correction(admin, client):
    regatta = event(admin, "Regatta", "A B C D")
    assert read_out(client, regatta.event) == [("Open", "3C 2B 1A")]
    regatta.finish(regatta.event.races.get(), {"A": "15:00:00 DSQ"})
    regatta.publish(reason="Protest")
    assert read_out(client, regatta.event) == [("Open", "3D 2C 1B")]


def test_a_shared_place_is_shared_and_staying_ashore_wins_nothing(admin, client):
    assert read_out(client, event(admin, "Tied", "A B C=D E").event) == [("Open", "3D 3C 2B 1A")]
    assert read_out(client, event(admin, "Few", "A", idle="B").event) == [("Open", "1A")]


def test_special_prizes_come_first_and_trophies_last(admin, client, staff):
    regatta = event(admin, "Regatta", "A B C D", "B A D C", "B A C D")  # B 4, A 5, C 10, D 11
    Boat.objects.filter(sail_number__in="CD").update(type="schouw")
    add_prize(staff, regatta.event, name="The cup", is_trophy="on")
    add_prize(staff, regatta.event, name="Best schouw", boat_type="schouw")
    add_prize(staff, regatta.event, name="Opening race", race_number="1", places="2")
    submit(staff, f"/events/{regatta.event.pk}/prizes/edit/", prize_places="2")
    assert read_out(client, regatta.event) == [
        *(("Best schouw", "1C"), ("Opening race", "2B 1A"), ("Open", "2A 1B"), ("The cup", "1B")),
    ]
    printed = pdf_text(client.get(f"/events/{regatta.event.pk}/prizes.pdf").content)
    assert re.search(
        r"Best schouw.* 1 Boat C C 10 points .* 2 Boat A A 5 points 1 Boat B B 4 points The cup", printed
    )


def test_first_across_the_line_goes_by_the_clock_and_not_to_a_disqualified_boat(admin, client, staff):
    regatta = Regatta.of(admin, {"A": "1.079", "B": "0.784", "C": "1.004"})
    # B wins each race on corrected time.
    regatta.sail({"A": "15:00:00", "B": "15:10:00", "C": "14:59:00 DSQ"})
    regatta.sail({"A": "15:02:00", "B": "15:10:00", "C": "15:01:00"})
    regatta.sail({"A": "15:02:00", "B": "15:10:00", "C": "15:01:00"})
    add_prize(staff, regatta.event, name="Pennant", kind="first-home", race_number="1")
    add_prize(staff, regatta.event, name="Most often", kind="first-home")
    assert read_out(client, regatta.event)[:2] == [("Pennant", "1A"), ("Most often", "1C")]
    assert "first in 2 races" in page_text(client.get(f"/events/{regatta.event.pk}/prizes/"))


def test_a_prize_that_nobody_wins_says_so_and_the_list_says_what_is_still_to_come(admin, client, staff):
    regatta = event(admin, "Regatta", "A B")
    large = save_fleet(admin, Fleet(event=regatta.event, name="Large"))
    assert "choose the fleet" in page_text(add_prize(staff, regatta.event, name="Cup", is_trophy="on"))
    add_prize(staff, regatta.event, name="Cup", is_trophy="on", fleet_name=large.name)
    regatta.race()
    said = page_text(client.get(f"/events/{regatta.event.pk}/prizes/"))
    assert "No fleet of that name has results. Nobody has won it." in said
    assert "1 race is still to be sailed." in said


def test_a_boat_without_enough_races_wins_nothing_in_a_championship(admin, client):
    year = championship(admin, event(admin, "One", "A B C"), event(admin, "Two", "B C"), minimum_races=2)
    assert read_out(client, year) == [("Open", "2C 1B")]


def test_the_same_prize_is_not_added_twice(admin, staff):
    regatta = event(admin, "Regatta", "A B")
    add_prize(staff, regatta.event, name="Cup", is_trophy="on")
    assert "on the list already" in page_text(add_prize(staff, regatta.event, name="cup"))


@pytest.fixture
def cup(admin, staff):
    """Won by A in 2024. That of 2025 takes over its prizes, and B leads it."""
    first = championship(admin, event(admin, "One", "A B", day=date(2024, 6, 1)), name="2024")
    add_prize(staff, first, name="The cup", is_trophy="on")
    running = event(admin, "Two", "B A")
    second = championship(admin, running, name="2025")
    for _twice in range(2):
        submit(staff, f"/championships/{second.pk}/prizes/edit/", source=f"championship-{first.pk}")
    publish_championship(admin, first)
    publish_championship(admin, second)
    running.race(day=date(2025, 9, 1))
    return Trophy.objects.get()


def test_a_trophy_keeps_its_winners_and_takes_those_from_before(client, staff, cup):
    edit = f"/trophies/{cup.pk}/edit/"
    assert '"Zwaluw, 1987"' in page_text(submit(staff, edit, earlier_winners="1986 Meeuw\nZwaluw, 1987"))
    submit(staff, edit, name="Silver cup", earlier_winners="1986: Meeuw\r\n\r\n1987\tZwaluw")
    said = page_text(client.get(cup.get_absolute_url()))
    assert "2025 Boat B, B 2025 Leading so far 2024 Boat A, A 2024 1987 Zwaluw 1986 Meeuw" in said
    assert list(Prize.objects.values_list("name", flat=True)) == ["Silver cup"] * 2


def test_a_trophy_shows_no_winner_of_a_hidden_event(client, cup):
    Event.objects.filter(name="Two").update(is_public=False)
    assert "Boat A" in (said := page_text(client.get(cup.get_absolute_url()))) and "Boat B" not in said


def test_erasing_an_owner_reaches_the_typed_winners(admin, staff, cup):
    owned = registered(admin, "A")
    owned.owner = "Made Up"
    save_boat(admin, owned)
    submit(staff, f"/trophies/{cup.pk}/edit/", earlier_winners="1999 Boat A, Made Up")
    erase_owner(admin, owned)
    assert Trophy.objects.get().earlier_winners == "1999 Boat A, …"


def test_a_trophy_that_was_a_mistake_goes_with_its_prize(admin, staff):
    regatta = event(admin, "Regatta", idle="A")
    add_prize(staff, regatta.event, name="Kup", is_trophy="on")
    submit(staff, f"/prizes/{Prize.objects.get().pk}/", name="Cup")
    assert Trophy.objects.get().name == "Cup"
    sail(regatta, "A")
    submit(staff, f"/prizes/{Prize.objects.get().pk}/remove/")
    assert not Trophy.objects.exists()


def test_a_copy_of_an_event_gives_the_same_prizes_and_can_be_removed_again(admin, staff):
    regatta = event(admin, "Regatta", "A B")
    add_prize(staff, regatta.event, name="Cup", is_trophy="on", kind="first-home")
    submit(staff, f"/events/{regatta.event.pk}/prizes/edit/", prize_places="5")
    new = copy_event(admin, regatta.event, "Next year", date(2026, 4, 4)).event
    assert (new.prize_places, new.prizes.get().kind, new.prizes.get().trophy) == (
        5,
        "first-home",
        Trophy.objects.get(),
    )
    assert "is removed" in page_text(submit(staff, f"/events/{new.pk}/remove/"))


def test_a_prize_follows_its_fleet_to_a_new_name_before_and_after_that_is_published(admin, client, staff):
    regatta = event(admin, "Regatta", "A B")
    save_fleet(admin, Fleet(event=regatta.event, name="Large"))
    add_prize(staff, regatta.event, name="Cup", fleet_name="Open")
    submit(staff, f"/events/{regatta.event.pk}/fleets/{regatta.fleet.pk}/", name="Small")
    assert read_out(client, regatta.event)[0] == ("Cup", "1A")
    regatta.publish(reason="Renamed")
    assert read_out(client, regatta.event)[0] == ("Cup", "1A")


def test_the_number_of_prizes_outlasts_adding_one_and_equal_points_are_explained(admin, client, staff):
    regatta = event(admin, "Regatta", "A B", "B A")
    form = submit(staff, f"/events/{regatta.event.pk}/prizes/edit/", prize_places="1", add="1")
    assert form.wsgi_request.path.endswith("/prizes/new/") and read_out(client, regatta.event) == [
        ("Open", "1B")
    ]
    assert "B Boat B is ahead of A Boat A on the same 3 points" in page_text(
        client.get(f"/events/{regatta.event.pk}/prizes/")
    )


def test_giving_a_trophy_twice_in_a_year_is_pointed_out(admin, staff, cup):
    said = page_text(add_prize(staff, Event.objects.get(name="Two"), name="THE CUP", is_trophy="on"))
    assert "The cup is also given in 2025, in the same year." in said


def test_on_average_laps_first_across_the_line_has_sailed_the_most(admin, client, staff):
    regatta = event(admin, "Regatta", idle="A B")
    set_course(admin, (race := regatta.race()).starts.get(), {"counts_laps": True})
    for sail_number, time, laps in (("A", "15:00:00", 2), ("B", "15:05:00", 3)):
        record_finish(admin, race, regatta.entry(sail_number), Recorded(at(time), laps=laps))
    add_prize(staff, regatta.event, name="Pennant", kind="first-home")
    assert read_out(client, regatta.event)[0] == ("Pennant", "1B")


def test_a_trophy_names_the_leader_of_its_prize_list_and_says_when_a_correction_waits(admin, client, staff):
    regatta = event(admin, "Regatta", "A B", day=today())
    publish_championship(admin, year := championship(admin, regatta))
    add_prize(staff, year, name="Cup", is_trophy="on")
    page = Trophy.objects.get().get_absolute_url()
    regatta.publish(*(sail(regatta, "B A", day=today(), start=start) for start in ("14:10", "14:20")))
    assert "Boat B, B The year Leading so far" in page_text(client.get(page))
    publish_championship(admin, year)
    assert "Leading" not in page_text(client.get(page))
    submit(staff, f"/championships/{year.pk}/edit/", points="bonus")
    assert "Boat B, B The year A correction is pending" in page_text(client.get(page))
