"""The clock time by which a boat must finish. A has TCF 1.004 and B 0.784."""

import re
from datetime import UTC, date, timedelta
from decimal import Decimal
from random import Random

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from handicap.scoring.model import Options, Ruling
from races.entries.operations import save_entry
from races.events.operations import save_fleet
from races.finishes.operations import check_in, close_race, record_finish
from races.models import Fleet
from races.models.recorded import Recorded
from races.starts.operations import resail
from tests.builders import RACE_DAY, Regatta, at
from tests.races.allowances.fleets import constants, on_system, set_event
from tests.reading import page_text


@pytest.fixture
def set_clock(monkeypatch):
    return lambda clock, day=RACE_DAY: monkeypatch.setattr(
        timezone, "now", lambda: at(clock, day).astimezone(UTC)
    )


def her_page(client, race, entry, **query):
    return client.get(f"/races/{race.pk}/to-beat/{entry.pk}/", query)


def everywhere(client, race, entry):
    """The race page, the clubhouse screen, and her own page."""
    pages = client.get(race.get_absolute_url()), client.get(f"/events/{race.event_id}/screen/")
    return [page_text(page) for page in (*pages, her_page(client, race, entry))]


def test_each_page_gives_the_best_that_she_can_still_do(client, regatta, set_clock):
    regatta.enter({"C": "1.079"})
    race, entry = regatta.sail({"A": "15:00:00", "C": "15:00:00"}), regatta.entry("B")
    # A has 3614 s: 4609 × 0.784 = 3613.46, and 4610 gives a tie. C has 3884 s: 4953 × 0.784 = 3883.15.
    set_clock("15:16:49")
    page, screen, hers = everywhere(client, race, entry)
    assert "Boat B B 15:16:49 to beat Boat A (1)" in page and "15:22:33" not in page
    assert "Boat B B 15:16:49 Boat A 15:22:33 Boat C" in screen
    assert "Finish by 15:16:49 to beat A Boat A." in hers
    assert "14:00:00 + 1:16:49 = 15:16:49. 4609 × 0.784 is 3613 s when rounded, against 3614 s." in hers
    assert f'href="/races/{race.pk}/to-beat/{entry.pk}/"' in client.get(race.get_absolute_url()).text

    set_clock("15:16:50")
    page, screen, hers = everywhere(client, race, entry)
    assert "Boat B B 15:22:33 to beat Boat C (2)" in page and "Boat B B 15:22:33 Boat C" in screen
    assert "Finish by 15:22:33 to beat C Boat C." in hers and "15:16:49 passed" in hers

    set_clock("15:22:34")
    page, _screen, hers = everywhere(client, race, entry)
    assert "15:22:33 to beat Boat C (2), passed" in page and "has passed" in hers


def test_the_time_limit_and_the_window_come_first(client, regatta):
    limited = regatta.sail({"A": "15:00:00"}, time_limit_minutes=70)
    assert "15:10:00 time limit" in page_text(her_page(client, limited, regatta.entry("B")))
    windowed = regatta.sail({"A": "15:00:00"}, time_limit_minutes=61, window_minutes=12)
    assert "15:12:00 time limit" in page_text(her_page(client, windowed, regatta.entry("B")))


def test_a_time_past_midnight_or_in_the_repeated_hour_says_which(client, regatta):
    race = regatta.finish(regatta.race("22:50"), {"A": "23:50:00"})
    assert "00:06:49 15 June 2025" in page_text(her_page(client, race, regatta.entry("B")))
    # 01:50 + 1:16:49 is 03:06:49 in summer time, and the clock went back at 03:00.
    race = regatta.race("01:50", date(2025, 10, 26))
    record_finish(regatta.actor, race, regatta.entry("A"), Recorded(elapsed_s=3600))
    assert "02:06:49 winter time" in page_text(her_page(client, race, regatta.entry("B")))


def test_time_that_was_decided_counts_on_both_sides(admin, client, regatta):
    race, entry = regatta.race(), regatta.entry("B")
    record_finish(
        admin, race, regatta.entry("A"), Recorded(at("15:02:00"), ruling=Ruling(time_adjustment_s=-120))
    )
    record_finish(admin, race, entry, Recorded(code="ZFP", ruling=Ruling(time_adjustment_s=49)))
    text = page_text(her_page(client, race, entry))
    assert "15:16:00" in text and "She has a penalty in points" in text


def test_only_rivals_with_a_corrected_time_are_listed(admin, client, regatta):
    regatta.enter({"C": "1.004", "D": "1.004", "E": None})
    guest = regatta.entry("D")
    guest.is_guest = True
    save_entry(admin, guest)
    race = regatta.sail({"A": "15:00:00 SCP", "C": "14:50:00 DSQ", "D": "15:00:00", "E": "14:55:00"})
    text = page_text(her_page(client, race, regatta.entry("B")))
    assert "1 Boat A A · 1:00:14 · SCP 15:16:49" in text and "Boat D D · 1:00:14 · guest 15:16:49" in text
    assert "Boat C" not in text and "Boat E" not in text


def test_on_average_laps_the_time_goes_with_her_laps(admin, client, regatta):
    race, entry = regatta.race(), regatta.entry("B")
    record_finish(admin, race, regatta.entry("A"), Recorded(at("15:00:00"), laps=3))
    assert all(
        "If she sails 3 laps" in text and "15:16:49" in text for text in everywhere(client, race, entry)
    )
    # 3072 × 3 / 2 × 0.784 = 3612.7, and 3073 gives 3613.8.
    text = page_text(her_page(client, race, entry, laps=2))
    assert "If she sails 2 laps" in text and "14:51:12" in text
    assert "If she sails 3 laps" in page_text(her_page(client, race, entry, laps="9"))


def test_a_resail_counts_from_its_own_start_and_forgets_the_first_attempt(admin, client, regatta):
    race, entry = regatta.sail({"A": "15:00:00"}), regatta.entry("B")
    resail(admin, race.starts.get(), at("16:00"))
    assert "as soon as a boat of her fleet" in page_text(her_page(client, race, entry))
    regatta.finish(race, {"A": "17:00:00"})
    assert all("17:16:49" in text for text in everywhere(client, race, entry))


def test_where_no_time_can_be_given_the_page_says_why(admin, client, regatta):
    regatta.enter({"C": None, "D": "0.784"})
    left = regatta.entry("D")
    left.withdrawn_from = 1
    save_entry(admin, left)
    race = regatta.sail({"A": "15:00:00"})
    page, screen, hers = everywhere(client, race, regatta.entry("C"))
    assert "Boat C C No rating" in page and "Boat C" not in screen and "No rating: no time" in hers
    assert "has withdrawn" in page_text(her_page(client, race, left))
    assert "Her race is over" in page_text(her_page(client, race, regatta.entry("A")))
    close_race(admin, race)
    assert not any("15:16:49" in text for text in everywhere(client, race, regatta.entry("B")))

    page, screen, hers = everywhere(
        client, regatta.sail({"A": "15:00:00"}, method="arrival"), regatta.entry("B")
    )
    assert "Times to beat" not in page + screen and "order of arrival" in hers


def test_a_start_with_another_course_gets_no_time_overall(admin, client):
    regatta = on_system(admin, "tod", {"A": "0", "B": "90", "C": "30"})
    small = save_fleet(admin, Fleet(event=regatta.event, name="Small", system="tod"))
    save_fleet(admin, Fleet(event=regatta.event, name="Overall", system="tod", kind="overall"))
    entry = regatta.entry("B")
    entry.fleet = small
    save_entry(admin, entry)
    race = regatta.sail({"A": "15:00:00"})
    race.starts.update(distance_nm=4)
    assert "15:05:59" in page_text(her_page(client, race, entry))  # 3600 + 90 × 4 − 1
    for change, cause in (
        ({"distance_nm": 3}, "Another distance"),
        ({"counts_laps": True}, "No laps"),
        ({"at": None}, "No start time yet"),
    ):
        race.starts.filter(fleet=small).update(**change)
        assert f"{cause}: no time" in page_text(her_page(client, race, entry))


def test_hidden_results_change_nothing_that_a_visitor_sees(client, staff, regatta, set_clock):
    set_event(regatta, live_results=False)
    race, entry = regatta.race(), regatta.entry("B")
    set_clock("15:05:00")

    def seen():
        theirs = page_text(client.get(f"/boats/{regatta.entry('A').boat_id}/allowances/"))
        return [*everywhere(client, race, entry), theirs]

    before = seen()
    regatta.finish(race, {"A": "15:00:00"})
    assert seen() == before
    page, screen, hers = everywhere(staff, race, entry)
    assert "15:16:49" in page and "15:16:49" in hers and "15:16:49" not in screen
    regatta.finish(race, {"B": "15:04:00"})
    page, screen, *others = seen()  # the first two now have the protest time limit, and no result
    assert "Boat" not in screen and others == before[2:] and "what does your boat give or get" in page


def test_her_allowances_follow_the_race_that_she_is_sailing(client, regatta, set_clock):
    for start in ("11:00", "14:00"):
        regatta.race(start)
    path = f"/boats/{regatta.entry('A').boat_id}/allowances/"
    for clock, number in (("11:30", 1), ("14:30", 2)):
        set_clock(clock)
        assert f"Test series · Race {number}" in page_text(client.get(path))


def test_an_entry_of_another_event_is_not_found(admin, client, regatta):
    assert her_page(client, regatta.race(), Regatta.of(admin, {"X": None}).entry("X")).status_code == 404


def test_more_boats_take_no_more_queries_and_the_screen_stays_short(admin, client, regatta):
    race = regatta.sail({"A": "15:00:00"})

    def queries():
        with CaptureQueriesContext(connection) as made:
            everywhere(client, race, regatta.entry("B"))
            client.get(regatta.event.get_absolute_url())
            client.get(f"/boats/{regatta.entry('B').boat_id}/allowances/?race={race.pk}")
        return len(made)

    queries()
    few = queries()
    regatta.enter({f"N{number}": "0.846" for number in range(11)})
    assert queries() == few
    assert "2 more boats" in everywhere(client, race, regatta.entry("B"))[1]
    check_in(admin, race, regatta.entry("B"))
    screen = everywhere(client, race, regatta.entry("B"))[1]
    assert "Boat B" in screen and "Boat N" not in screen


@pytest.mark.parametrize(
    ("system", "ratings"),
    [
        ("declared", ("1.031", "0.977", "0.912", "0.866")),
        ("personal", ("1.031", "0.977", "0.912", "0.866")),
        ("py", ("980", "1047", "1100", "1142")),
        ("sw", ("96", "101.5", "108", "113")),
        ("phrf", ("-12", "33", "90", "141")),
        ("tod", ("90", "33", "-12", "141")),
    ],
)
def test_the_stated_time_wins_when_it_is_recorded_and_one_second_later_does_not(
    admin, client, system, ratings
):
    """Overall, from two starts, each with its own window."""
    chance = Random(system)
    options = Options(time_decimals=chance.choice([0, 1]))
    regatta = on_system(admin, system, dict(zip("ABCD", ratings, strict=True)), options)
    later = save_fleet(admin, Fleet(event=regatta.event, name="Later", system="arrival"))
    save_fleet(
        admin, Fleet(event=regatta.event, name="Overall", system=system, kind="overall", **constants(system))
    )
    for entry in map(regatta.entry, "CD"):
        entry.fleet = later
        save_entry(admin, entry)
    if system == "personal":
        regatta.sail({"A": "15:00:00", "B": "15:09:00", "C": "15:04:00", "D": "15:20:00"})
    race = regatta.race(
        day=RACE_DAY + timedelta(days=1),
        starts={"Later": "14:10"},
        window_minutes=15,
        water="river",
        current_speed=Decimal("-1.5"),
    )
    race.starts.update(distance_nm=Decimal("4.35"))
    finishes = {"A": "15:00", "B": "15:14", "C": "15:15"}
    regatta.finish(race, {boat: f"{time}:{chance.randrange(60):02}" for boat, time in finishes.items()})

    her = regatta.entry("D")
    stated = re.findall(r"Boat (\w) \w · [\d:.]+ (\d\d:\d\d:\d\d)", page_text(her_page(client, race, her)))
    assert len(stated) == 3
    for rival, clock in stated:
        for late_s, wins in ((0, True), (1, False)):
            record_finish(admin, race, her, Recorded(at(clock, race.date) + timedelta(seconds=late_s)))
            places = {boat: result[1] or 99 for boat, result in regatta.results(race, fleet=2).items()}
            assert (places["D"] < places[rival]) is wins


def test_the_screen_leaves_out_who_can_beat_nobody_while_another_still_can(client, regatta, set_clock):
    regatta.enter({"Fast": "1.079"})
    race = regatta.finish(regatta.race(), {"A": "15:00:00"})
    set_clock("15:05:00")  # 3614 s / 1.079 ended at 14:55:49, and B has until 15:16:49
    screen = everywhere(client, race, regatta.entry("B"))[1]
    assert "15:16:49" in screen and "Fast" not in screen and "1 more boat" in screen
