"""What a boat gives or gets, on her page, her card and the entry list. A has TCF 1.004 and B 0.784."""

from datetime import timedelta
from decimal import Decimal

import pytest

from measurement.merging.operations import merge_boats
from races.entries.operations import save_entry
from races.events.operations import save_fleet
from races.models import Fleet, Start
from races.starts.operations import set_start
from tests.builders import Regatta, boat, certify, declare
from tests.own_rules import adopt, certify_under
from tests.races.allowances.fleets import next_week, on_system, set_event
from tests.reading import page_text, pdf_text


def allowances(client, yacht, **query):
    response = client.get(f"/boats/{yacht.pk}/allowances/", query)
    assert response.status_code == 200
    return page_text(response)


def card(client, yacht, **query):
    return pdf_text(client.get(f"/boats/{yacht.pk}/allowances.pdf", query).content)


def test_her_next_race_is_shown_in_her_own_hours(client, regatta):
    regatta.enter({"C": "1.004", "D": None})
    regatta.race(day=next_week() + timedelta(days=1))
    regatta.race(day=next_week())
    text = allowances(client, regatta.entry("A").boat)
    assert "Test series · Race 2 · Open" in text and "every hour that Boat A herself has sailed" in text
    assert "3600 × 1.004 / 0.784 − 3600 = 1010 you give 1010 s 16:50" in text
    assert "= 0 level" in text and "Boat D D No rating" in text
    # 3600 × 0.784 / 1.004 = 2811.2
    assert "= −789 you get 789 s 13:09" in allowances(client, regatta.entry("B").boat)


def test_her_next_race_is_not_one_that_she_has_finished_or_left_or_that_is_abandoned(admin, client, regatta):
    done, abandoned, _next, left = (regatta.race(day=next_week() + timedelta(days=n)) for n in range(4))
    regatta.finish(done, {"A": "RET"})
    start = abandoned.starts.get()
    set_start(admin, start, start.at, Start.State.ABANDONED)
    entry = regatta.entry("A")
    assert "Test series · Race 3" in allowances(client, entry.boat)
    entry.withdrawn_from = 3
    save_entry(admin, entry)
    assert "On today's certificates" in allowances(client, entry.boat)
    assert "no other boat" in allowances(client, regatta.entry("B").boat, race=left.pk)


def test_the_current_of_the_race_counts(client, regatta):
    race = regatta.race(day=next_week(), water="river", current_speed=Decimal(-2))
    text = allowances(client, regatta.entry("A").boat, race=race.pk)
    # p = 1 − 2 × 0.108, so 1.004 becomes 1.005 and 0.784 becomes 0.724. 3618 / 0.724 = 4997.2
    assert "TCF′ = 1 − (1 − 1.004) / 0.784 = 1.005" in text
    assert "3600 × 1.005 / 0.724 − 3600 = 1397" in text


def test_a_boat_that_cannot_stem_the_current_has_no_figure(admin, client, regatta):
    race = regatta.race(day=next_week(), water="river", current_speed=Decimal(-5))
    entry = regatta.entry("B")
    entry.ratings = {regatta.fleet.own_rating_key: "0.400"}
    save_entry(admin, entry)
    assert "Boat B B Cannot stem this current" in allowances(client, regatta.entry("A").boat, race=race.pk)
    assert "Cannot stem this current: she has no allowance" in allowances(client, entry.boat)


def test_the_wind_band_of_the_race_counts_and_a_declared_rating_ignores_the_current(admin, client):
    regatta = on_system(admin, "declared", {"B": "0.900"})
    regatta.enter({"A": None})
    yacht = declare(admin, regatta.entry("A").boat, "1.000", light=Decimal("0.945")).boat
    regatta.race(day=next_week(), wind_band="light", water="river", current_speed=Decimal(-2))
    text = allowances(client, yacht)
    assert "3600 × 0.945 / 0.900 − 3600 = 180" in text and "Wind band: light" in text
    assert "km/h" not in text


@pytest.mark.parametrize(
    ("system", "ratings", "expected", "printed"),
    [
        (
            "py",
            ("1000", "1100"),
            "3600 × 1100 / 1000 − 3600 = 360 you give",
            "360 1:00 3:00 6:00 12:00 18:00",
        ),
        ("sw", ("100", "95"), "3600 × 95 / 100 − 3600 = −180 you get", "180 0:30 1:30 3:00 6:00 9:00"),
        ("phrf", ("-50", "50"), "3600 × (550 + 50) / (550 + (−50)) − 3600 = 720", "720 2:00 6:00 12:00"),
        (
            "tod",
            ("-6", "93"),
            "93 − (−6) = 99 you give 99 s 7:26 over 4.5 nm",
            "99 1:39 3:18 8:15 16:30 7:26",
        ),
    ],
)
def test_each_system_has_its_sum_and_its_card(admin, client, system, ratings, expected, printed):
    regatta = on_system(admin, system, dict(zip("AB", ratings, strict=True)))
    regatta.race(day=next_week()).starts.update(distance_nm=Decimal("4.5"))
    yacht = regatta.entry("A").boat
    assert expected in allowances(client, yacht)
    assert f"B Boat B {ratings[1]} {printed}" in card(client, yacht)


def test_the_card_parts_giving_from_getting_and_keeps_names_as_text(client, regatta):
    regatta.enter({"C": "1.079"}, name="<b>Bold</b> & Co")
    regatta.enter({"D": None})
    regatta.race(day=next_week())
    yacht = regatta.entry("A").boat
    gives, gets = card(client, yacht).split("You get time")
    # 600 × 0.22 / 0.784 = 168.4, and 600 × 0.075 / 1.079 = 41.7
    assert "B Boat B 0.784 1010 2:48 8:25 16:50 33:40 50:31" in gives
    assert "C <b>Bold</b> & Co 1.079 250 0:42 2:05 4:10 8:20 12:31" in gets and "D Boat D: No rating" in gets
    assert "<b>Bold</b> & Co" in allowances(client, yacht)


@pytest.mark.parametrize(("method", "cause"), [("arrival", "order of arrival"), ("pursuit", "start times")])
def test_a_race_without_ratings_says_so(client, regatta, method, cause):
    race = regatta.race(day=next_week(), method=method, pursuit_minutes=60)
    yacht = regatta.entry("A").boat
    assert cause in allowances(client, yacht) and "3600" not in allowances(client, yacht)
    assert cause in card(client, yacht)
    assert "what does your boat give" not in page_text(client.get(race.get_absolute_url()))


def test_without_a_race_she_meets_the_register_under_each_of_her_rules(admin, client, regatta):
    yacht, other, version = regatta.entry("A").boat, boat(admin, "X"), adopt(admin)
    assert "She has no valid certificate today" in allowances(client, other)
    assert "She has no valid certificate today" in card(client, other)
    certify_under(admin, version, yacht, "9")
    certify_under(admin, version, other, "4")
    text = allowances(client, yacht, fleet="tcf")
    assert "= 1010 you give" in text and "Boat X" not in text
    text = allowances(client, yacht, fleet=f"tcf_{version.own_rule_id}")
    assert "3600 × 1.000 / 0.800 − 3600 = 900" in text and "Boat B" not in text


def test_she_can_choose_a_fleet_that_she_has_not_entered(admin, client, regatta):
    outsider, unrated = certify(admin, boat(admin, "X"), "0.921").boat, boat(admin, "Y")
    text = allowances(client, outsider, fleet=regatta.fleet.pk)
    assert "3600 × 0.921 / 0.784 − 3600 = 629" in text
    assert "does not race in this fleet" in text and "No race is planned yet" in text
    assert "No rating: she has no allowance" in allowances(client, unrated, fleet=regatta.fleet.pk)
    assert outsider.entries.count() == 0


def test_an_overall_fleet_names_the_other_starts(client, regatta, two_classes):
    overall = regatta.event.fleets.get(name="Overall")
    yacht = regatta.entry("A").boat
    assert "Boat C" not in allowances(client, yacht, race=two_classes.pk)
    text = allowances(client, yacht, fleet=overall.pk, race=two_classes.pk)
    assert "C · TCF 1.079 · Start at 14:10:00" in text and "from her own start" in text
    assert "compare elapsed times and not finish times" in text
    own_start, other = card(client, yacht, fleet=overall.pk, race=two_classes.pk).split("Start at 14:10:00. ")
    assert "Boat C" not in own_start and other.startswith("You get this much on elapsed time")


def test_a_change_of_fleet_gives_her_other_rivals_from_that_race(admin, client, regatta):
    large = regatta.add_fleet("Large", {"C": "1.079"})
    first, second = regatta.race(), regatta.race()
    entry = regatta.entry("A")
    entry.fleet = large
    save_entry(admin, entry, from_race=2)
    before, after = (allowances(client, entry.boat, race=race.pk) for race in (first, second))
    assert ("Boat B" in before, "Boat C" in before) == (True, False)
    assert ("Boat B" in after, "Boat C" in after) == (False, True)


def test_another_fleet_goes_before_the_race_that_the_form_still_sends(admin, client, regatta):
    race, other = regatta.race(), Regatta.of(admin, {"C": "1.079"})
    other.race(name="Elsewhere")
    text = allowances(client, regatta.entry("A").boat, fleet=other.fleet.pk, race=race.pk)
    assert "Race 1: Elsewhere" in text and "you get 250 s" in text


def test_a_merged_boat_leads_to_the_one_that_was_kept(admin, client, regatta):
    twin, kept = boat(admin, "A2"), regatta.entry("A").boat
    old = twin.pk
    merge_boats(admin, twin, kept)
    assert client.get(f"/boats/{old}/allowances/?fleet=tcf").url == f"/boats/{kept.pk}/allowances/?fleet=tcf"
    for path in ("999999/allowances/", f"{kept.pk}/allowances/?race=x", f"{kept.pk}/allowances/?fleet=0"):
        assert client.get(f"/boats/{path}").status_code == 404


def test_an_event_that_is_not_public_does_not_exist_for_a_visitor(client, staff, regatta):
    race, entry = regatta.race(day=next_week()), regatta.entry("A")
    set_event(regatta, is_public=False)
    assert "Test series" not in allowances(client, entry.boat) + card(client, entry.boat)
    assert "Test series" in allowances(staff, entry.boat)
    for query in (f"race={race.pk}", f"fleet={regatta.fleet.pk}"):
        assert client.get(f"/boats/{entry.boat_id}/allowances/?{query}").status_code == 404
        assert client.get(f"/boats/{entry.boat_id}/allowances.pdf?{query}").status_code == 404
    assert client.get(f"/races/{race.pk}/to-beat/{entry.pk}/").status_code == 404


def test_personal_handicaps_do_not_give_away_results_that_are_not_shown(admin, client, staff):
    regatta = on_system(admin, "personal", {"A": "1.000", "B": "0.800"})
    yacht, event_url = regatta.entry("A").boat, regatta.event.get_absolute_url()
    first = regatta.sail({"A": "15:00:00", "B": "15:01:00"})
    second = regatta.race(day=next_week())
    live = allowances(client, yacht)
    set_event(regatta, live_results=False)
    assert "not published yet" in allowances(client, yacht) and "3600" not in card(client, yacht)
    assert "Rating" not in page_text(client.get(event_url)) and "Rating" in page_text(staff.get(event_url))
    regatta.publish(first)
    assert allowances(client, yacht) == live

    # The page had the handicaps on which that race is then scored.
    regatta.finish(second, {"A": "15:00:00", "B": "15:01:00"})
    own, other = (f.rating for f in regatta.scored().races()[second.pk][0].race.finishes.values())
    assert f"3600 × {own} / {other} − 3600" in live and other > Decimal("0.800")


def test_a_handicap_that_carries_over_does_not_give_away_hidden_results_either(admin, client):
    spring = on_system(admin, "personal", {"A": "1.000", "B": "0.800"})
    spring.sail({"A": "15:00:00", "B": "15:01:00"})
    autumn = on_system(admin, "personal", {"C": "0.900"}, carries_over_from_id=spring.fleet.pk)
    yacht = spring.entry("A").boat
    assert "3600 ×" in allowances(client, yacht, fleet=autumn.fleet.pk)
    set_event(spring, is_public=False)
    assert "not published yet" in allowances(client, yacht, fleet=autumn.fleet.pk)


def test_the_entry_list_shows_ratings_that_lead_to_the_allowances(admin, client, regatta):
    regatta.enter({"C": None})
    regatta.enter({"D": "1.079"}, save_fleet(admin, Fleet(event=regatta.event, name="Fun", system="arrival")))
    response = client.get(regatta.event.get_absolute_url())
    assert "A Boat A TCF 1.004 B Boat B TCF 0.784 C Boat C No rating" in page_text(response)
    assert "1.079" not in page_text(response)
    link = f"/boats/{regatta.entry('A').boat_id}/allowances/?fleet={regatta.fleet.pk}"
    assert link in response.content.decode()


def test_the_race_page_leads_to_the_allowances_until_there_are_results(client, regatta):
    race = regatta.race()
    link = f"/boats/{regatta.entry('A').boat_id}/allowances/?race={race.pk}"
    assert link in client.get(race.get_absolute_url()).content.decode()
    regatta.finish(race, {"B": "15:15:00"})
    assert link not in client.get(race.get_absolute_url()).content.decode()


def test_of_a_large_register_she_meets_the_nearest_boats(client, regatta, monkeypatch):
    monkeypatch.setattr("races.allowances.comparison.MOST_OF_THE_REGISTER", 2)
    regatta.enter({"C": "1.079", "D": "0.921"})
    text = allowances(client, regatta.entry("A").boat)
    assert "Boat C" in text and "Boat D" in text and "Boat B" not in text and "Only the 2 boats" in text
