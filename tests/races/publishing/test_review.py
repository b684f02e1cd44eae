"""The page on which the committee looks results over before they become final."""

import re
from decimal import Decimal

import pytest

from races.models import Publication
from tests.builders import RACE_DAY, Regatta, certify
from tests.built_once import built_once
from tests.forms import submit
from tests.races.devices import Device
from tests.reading import page_text, pdf_text, public_race

IN_ORDER = {"A": "15:00:00", "B": "15:01:00", "C": "DNF"}


@built_once
def regatta(admin):
    return Regatta.of(admin, dict.fromkeys("ABC", "1.004"))


def review(staff, *races):
    return staff.get(f"/events/{races[0].event_id}/publish/", {"race": [race.pk for race in races]})


def links(response):
    return re.findall(r'href="([^"]+)"', response.content.decode().partition("<main")[2])


def test_only_the_race_that_was_asked_for_is_ticked_and_its_standings_are_shown(regatta, staff):
    first, second = regatta.sail(IN_ORDER), regatta.sail(IN_ORDER | {"A": "DNF"})
    asked = next(link for link in links(staff.get(f"/races/{second.pk}/finishes/")) if "/publish/" in link)
    page = staff.get(asked)
    assert re.findall(r'name="race" value="(\d+)" checked', page.content.decode()) == [str(second.pk)]
    assert re.search("standings after publishing .* 1 Boat B B 1 1 .* Boat A A 4 4 DNF", page_text(page))
    submit(staff, page)
    first.refresh_from_db()
    assert (Publication.objects.get().race_numbers, first.is_published) == ([2], False)


def test_all_blockers_are_listed_at_once_each_with_a_link(admin, regatta, staff, client):
    regatta.enter({"U": None, "V": None})
    first = regatta.sail(IN_ORDER | {"U": "15:05:00", "V": "15:06:00"})
    second = regatta.sail(dict.fromkeys("ABCUV", "DNF"))
    Device(client, regatta, first, admin, "ONE").tap(None, "15:30:00")
    page = review(staff, first, second)
    assert set(links(page)) >= {
        f"/races/{first.pk}/line/#log",
        f"/entries/{regatta.entry('U').pk}/",
        f"/entries/{regatta.entry('V').pk}/",
        f"/races/{second.pk}/starts/",
    }
    assert "Publish as final" not in page_text(page)


def test_the_corrections_agree_with_the_standings_beside_them(regatta, staff):
    first = regatta.sail(IN_ORDER)
    regatta.publish(first)
    regatta.finish(first, {"A": "15:00:00 DSQ"})
    outcome = review(staff, regatta.sail(IN_ORDER)).context["outcome"]
    # With race 2, A would have had 1 + 1 and has 4 + 1; B would have had 2 + 2 and has 1 + 2.
    nets = {d.boat: (d.before, d.after) for d in outcome.corrections if d.figure == "net"}
    assert nets == {"A Boat A": ("2", "5"), "B Boat B": ("4", "3")}
    assert [standing.net for standing in outcome.results.fleets[0].score.standings] == [3, 5, 8]


@pytest.mark.parametrize(("force", "is_warned"), [(2, False), (5, True)])
def test_a_wind_that_suggests_another_band_is_pointed_out(regatta, staff, force, is_warned):
    race = regatta.sail(IN_ORDER, wind_force=force, wind_band="light")
    assert ('suggests the wind band "Strong"' in page_text(review(staff, race))) == is_warned


def test_a_certificate_that_was_replaced_for_a_day_already_raced_is_pointed_out(admin, regatta, staff):
    race = regatta.sail(IN_ORDER)
    assert "has been replaced" not in page_text(review(staff, race))
    certify(admin, regatta.entry("B").boat, "0.921", first=RACE_DAY)
    assert "has been replaced: B Boat B (1.004 → 0.921)" in page_text(review(staff, race))
    submit(staff, f"/races/{race.pk}/ratings/")
    assert "has been replaced" not in page_text(review(staff, race))


def test_a_tie_through_rounding_is_pointed_out_with_the_setting_that_parts_it(admin, staff, client):
    regatta = Regatta.of(admin, {"A": "1.004", "B": "0.784"})
    race = regatta.sail({"A": "14:58:34", "B": "15:15:00"})  # 3514 × 1.004 = 3528.056, against 3528
    page = review(staff, race)
    assert "only because corrected times are rounded" in page_text(page)
    assert public_race(client, race) == {"A": "1.5", "B": "1.5"}
    submit(staff, next(link for link in links(page) if "time_decimals" in link))
    assert regatta.results(race) == {"B": (3528, 1, 1), "A": (Decimal("3528.1"), 2, 2)}


@pytest.mark.parametrize(
    ("code", "warning"),
    [
        ("RDGb", "no race to average yet"),
        ("RDGa", "4 points in race 1, which is worse than her own place (1)"),
    ],
)
def test_redress_that_does_not_help_her_is_pointed_out(regatta, staff, code, warning):
    first = regatta.sail(IN_ORDER | {"A": f"15:00:00 {code}"})
    assert warning in page_text(review(staff, first, regatta.sail(IN_ORDER | {"A": "DNF"})))


def test_a_fleet_without_a_finisher_is_named_when_the_other_is_left_for_later(regatta, staff):
    regatta.add_fleet("Small", {"S": "0.784"})
    text = page_text(review(staff, regatta.sail({"A": "15:00:00", "S": "DNF"})))
    assert "No boat of Small finished race 1" in text
    assert "B Boat B, C Boat C" in text


def test_a_fleet_that_was_left_for_later_is_not_closed_by_a_correction_of_another(regatta, staff, client):
    regatta.add_fleet("Small", dict.fromkeys("ST", "0.784"))
    race = regatta.sail(IN_ORDER | {"S": "15:20:00"})
    first_tab, second_tab = review(staff, race), review(staff, race)
    submit(staff, first_tab)
    assert "While a fleet is left for later" in page_text(submit(staff, second_tab))
    regatta.finish(race, {"A": "15:00:00 DSQ"})
    submit(staff, review(staff, race), reason="Protest upheld")
    assert Publication.objects.count() == 2
    assert [start.is_final for start in race.starts.all()] == [True, False]
    assert not race.finishes.filter(entry=regatta.entry("T")).exists()
    paper = pdf_text(client.get(f"/races/{race.pk}/results.pdf").content)
    assert "Open · Final, version 2" in paper
    assert "Small · Final" not in paper


@pytest.mark.parametrize(("small", "left"), [({"S": "15:20:00"}, []), ({}, ["Small"])])
def test_either_of_two_incomplete_fleets_can_be_left_for_later(regatta, staff, small, left):
    regatta.add_fleet("Small", dict.fromkeys("ST", "0.784"))
    race = regatta.sail({"A": "15:00:00"} | small)
    page = review(staff, race)
    assert page_text(page).count("Publish this fleet later") == 2
    assert [start.fleet.name for start in page.context["outcome"].left] == left
    both = {f"start_{start.pk}": "leave" for start in race.starts.all()}
    page = staff.get(f"/events/{race.event_id}/publish/", {"race": race.pk} | both)
    assert "While a fleet is left for later" in page_text(page)
