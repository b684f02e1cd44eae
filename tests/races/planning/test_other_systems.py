"""Planning a fleet that is not on the TCF, and being told when it should not be."""

from datetime import date
from decimal import Decimal

from races.events.operations import save_fleet
from races.models import Entry, Start
from races.planning.operations import copy_event
from races.starts.operations import set_course
from tests.builders import Regatta, declare
from tests.forms import submit
from tests.races.results.test_systems import on_a_given_sw_number
from tests.reading import page_text


def test_a_copy_keeps_the_constants_and_the_laps_but_not_a_days_distance(admin):
    regatta = Regatta.of(admin, {})
    fleet = regatta.fleet
    fleet.system, fleet.phrf_a, fleet.phrf_b = "phrf", Decimal(600), Decimal(480)
    save_fleet(admin, fleet)
    set_course(admin, regatta.race().starts.get(), {"counts_laps": True, "distance_nm": Decimal(7)})
    start = Start.objects.get(race__event=copy_event(admin, regatta.event, "Next", date(2026, 6, 13)).event)
    assert (start.fleet.phrf_b, start.counts_laps, start.distance_nm) == (480, True, None)


def test_a_run_is_put_on_laps_once_and_says_when_it_comes_before_other_races(admin, staff):
    regatta = Regatta.of(admin, {})
    regatta.race(day=date(2025, 9, 1))
    run = {"first_date": "2025-06-04", "days": "3", f"laps_{regatta.fleet.pk}": "on"}
    preview = submit(staff, f"/events/{regatta.event.pk}/races/run/", preview="1", **run)
    assert "numbers will not be in order of date" in page_text(preview)
    submit(staff, preview)
    assert list(Start.objects.order_by("race__number").values_list("counts_laps", flat=True)) == [
        False,
        *[True] * 3,
    ]


def test_a_fleet_whose_boats_have_another_kind_of_rating_is_told_so(admin, staff):
    regatta = Regatta.of(admin, {"A": None, "B": None})
    for each in "AB":
        declare(admin, regatta.entry(each).boat, "95", kind="sw")
    regatta.sail({"A": "15:00:00", "B": "15:10:00"})
    for page in ("manage", "publish"):
        assert 'have ratings for "SW number"' in page_text(staff.get(f"/events/{regatta.event.pk}/{page}/"))
    submit(staff, f"/events/{regatta.event.pk}/fleets/{regatta.fleet.pk}/", system="sw")
    assert "have ratings for" not in page_text(staff.get(f"/events/{regatta.event.pk}/manage/"))


def test_a_copy_takes_given_ratings_only_when_asked(admin, staff):
    regatta = on_a_given_sw_number(admin)
    for name, ticked in (("Without", None), ("With", "on")):
        submit(staff, f"/events/{regatta.event.pk}/copy/", name=name, entries="on", given_ratings=ticked)
    without, entry = (Entry.objects.get(event__name=name) for name in ("Without", "With"))
    assert (without.ratings, entry.ratings) == ({}, {entry.fleet.own_rating_key: "82.5"})
