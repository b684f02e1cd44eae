"""Races as stored: starts, ratings and fleets. The arithmetic is in calculations/scenarios."""

from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

import pytest

from handicap.messages import InputError
from handicap.rule.version import RULE_1963, TidalBand
from measurement.certificates.operations import withdraw_certificate
from measurement.models import RuleVersion
from measurement.rules.operations import adopt_rule, save_rule_draft
from races.entries.operations import remove_entry, save_entry
from races.events.operations import remove_event, save_fleet
from races.finishes.operations import check_in, close_race, look_up_ratings
from races.models import Fleet, Race, Start
from races.starts.operations import remove_race, set_start
from tests.builders import FIRST_DAY, RACE_DAY, Regatta, at, certify, declare, today
from tests.reading import page_text
from tests.site.forms import submit


@pytest.fixture
def regatta(admin):
    return Regatta.of(admin, {"A": "1.004", "B": "0.784"})


def test_corrected_times_follow_the_certificates(regatta):
    race = regatta.sail({"A": "15:00:00", "B": "15:15:00"})
    # 3600 × 1.004 = 3614.4 and 4500 × 0.784 = 3528.
    assert regatta.results(race) == {"A": (3614, 2, 2), "B": (3528, 1, 1)}


def test_correcting_a_start_recomputes_every_finish(admin, regatta):
    race = regatta.sail({"A": "15:00:00", "B": "15:15:00"})
    set_start(admin, race.starts.get(), at("14:10"))
    # 3000 × 1.004 = 3012 and 3900 × 0.784 = 3057.6.
    assert regatta.results(race) == {"A": (3012, 1, 1), "B": (3058, 2, 2)}
    with pytest.raises(InputError, match="A Boat A finished at 15:00:00"):
        set_start(admin, race.starts.get(), at("15:05"))


def test_a_race_uses_the_rating_of_its_day_and_keeps_it(admin, regatta):
    yacht = regatta.entry("A").boat
    certify(admin, yacht, "1.079", RACE_DAY + timedelta(days=1))
    race = regatta.sail({"A": "15:00:00"})
    assert regatta.results(race)["A"][0] == 3614
    backdated = certify(admin, yacht, "0.921", FIRST_DAY)
    assert regatta.results(race)["A"][0] == 3614
    look_up_ratings(admin, race)
    withdraw_certificate(admin, backdated, FIRST_DAY, "Wrong")
    assert regatta.results(race)["A"][0] == 3316  # 3600 × 0.921 = 3315.6


def test_moving_a_race_moves_its_times_and_takes_the_ratings_of_the_new_day(admin, regatta, staff):
    certify(admin, regatta.entry("A").boat, "1.079", RACE_DAY + timedelta(days=1))
    race = regatta.sail({"A": "15:00:00"})
    submit(staff, f"/events/{race.event_id}/races/{race.pk}/", date="2025-11-01")
    assert race.starts.get().at == at("14:00", RACE_DAY.replace(month=11, day=1))
    assert regatta.results(race)["A"][0] == 3884  # 3600 × 1.079 = 3884.4


def test_a_new_rule_leaves_the_current_of_a_sailed_race_alone(admin, regatta):
    race = regatta.sail({"B": "15:00:00"}, day=today(), water="tidal", current_speed=Decimal("1.25"))
    bands = (TidalBand(Decimal(-2), Decimal(2), Decimal(1)),)
    draft = save_rule_draft(
        admin, RuleVersion(name="Flat", effective_from=today()), replace(RULE_1963, tidal_bands=bands)
    )
    adopt_rule(admin, draft)
    assert regatta.results(race)["B"][0] == 2977  # 3600 × 0.827 = 2977.2


def test_a_current_that_the_slowest_entry_cannot_stem_is_refused(regatta):
    with pytest.raises(InputError, match=r"TCF 0\.784 sails about 7\.1 km/h"):
        regatta.race(water="river", current_speed=Decimal("-7.5"))
    assert not Race.objects.exists()


def test_saving_the_race_form_does_not_undo_a_start_changed_meanwhile(admin, regatta, staff):
    race = regatta.race()
    form = staff.get(f"/events/{race.event_id}/races/{race.pk}/")
    set_start(admin, race.starts.get(), at("14:07"))
    submit(staff, form, wind_force=4)
    assert (Race.objects.get().wind_force, race.starts.get().at) == (4, at("14:07"))


def test_a_boat_without_a_certificate_is_flagged_and_can_take_the_highest_tcf(admin, regatta, staff):
    regatta.enter({"C": None})
    race = regatta.race()
    assert "no valid rating for this race" in page_text(staff.get(f"/races/{race.pk}/finishes/"))
    regatta.finish(race, {"C": "15:00:00"})
    with pytest.raises(InputError, match="C Boat C finished race 1 without a rating"):
        regatta.publish(race)
    assert race.finishes.count() == 1
    submit(staff, f"/entries/{regatta.entry('C').pk}/", takes_highest_tcf="on")
    assert regatta.results(race)["C"] == (3614, 1, 1)


@pytest.mark.parametrize(
    ("system", "fields", "corrected"),
    [
        ("declared", {}, {"A": 3420, "B": 3780}),  # × 0.95 and × 0.9
        ("declared", {"wind_band": "light"}, {"A": 3240, "B": 3780}),  # A has 0.9 in light wind
        ("declared", {"water": "tidal", "current_speed": Decimal(1)}, {"A": 3420, "B": 3780}),
        ("py", {}, {"A": 3273, "B": 3500}),  # × 1000 / 1100 and / 1200
        ("arrival", {}, {"A": 3600, "B": 4200}),
        ("tcf", {"method": "arrival"}, {"A": 3600, "B": 4200}),
    ],
)
def test_each_way_of_scoring_a_fleet(admin, regatta, system, fields, corrected):
    declare(admin, regatta.entry("A").boat, "0.95", light=Decimal("0.9"))
    declare(admin, regatta.entry("B").boat, "0.9")
    for sail_number, number in (("A", "1100"), ("B", "1200")):
        declare(admin, regatta.entry(sail_number).boat, number, kind="py")
    Fleet.objects.update(system=system)
    race = regatta.sail({"A": "15:00:00", "B": "15:10:00"}, **fields)
    assert {sail: result[0] for sail, result in regatta.results(race).items()} == corrected


@pytest.fixture
def two_classes(admin, regatta):
    regatta.enter({"C": "1.079"}, save_fleet(admin, Fleet(event=regatta.event, name="Large")))
    save_fleet(admin, Fleet(event=regatta.event, name="Overall", kind="overall"))
    return regatta.sail({"A": "15:00:00", "B": "15:15:00", "C": "15:05:00"}, starts={"Large": "14:10"})


def test_one_finish_scores_in_her_class_and_overall_from_her_own_start(admin, regatta, two_classes):
    assert regatta.results(two_classes, 1) == {"C": (3561, 1, 1)}  # 3300 × 1.079 = 3560.7
    assert regatta.results(two_classes, 2) == {"A": (3614, 3, 3), "B": (3528, 1, 1), "C": (3561, 2, 2)}
    extra = save_fleet(admin, Fleet(event=regatta.event, name="First home", kind="extra", system="arrival"))
    for sail_number in "AB":
        save_entry(admin, regatta.entry(sail_number), [extra])
    assert regatta.results(two_classes, 3) == {"A": (3600, 1, 1), "B": (4500, 2, 2)}


def test_an_abandoned_start_counts_neither_for_its_class_nor_overall_and_keeps_its_times(
    admin, regatta, two_classes
):
    start = two_classes.starts.get(fleet__name="Large")
    set_start(admin, start, start.at, Start.State.ABANDONED)
    assert [len(regatta.scored(fleet).sheets) for fleet in range(3)] == [1, 0, 0]
    set_start(admin, start, start.at)
    assert regatta.results(two_classes, 1)["C"][0] == 3561


def test_moving_a_boat_to_another_start_must_be_confirmed(regatta, two_classes, staff):
    large = Fleet.objects.get(name="Large")
    asked = submit(staff, f"/entries/{regatta.entry('A').pk}/", fleet=large.pk, from_race=1)
    assert "her elapsed time would change" in page_text(asked)
    submit(staff, asked, retime="on")
    assert regatta.results(two_classes, 1)["A"][0] == 3012


def test_closing_scores_those_that_came_dnf_and_the_others_dnc(admin, regatta):
    regatta.enter({"C": "0.921"})
    race = regatta.sail({"A": "15:00:00"})
    check_in(admin, race, regatta.entry("B"))
    assert not race.is_closed
    close_race(admin, race)
    assert dict(race.finishes.values_list("entry__boat__sail_number", "code")) == {
        "A": "",
        "B": "DNF",
        "C": "DNC",
    }
    assert Race.objects.get().is_closed


def test_what_holds_a_finish_time_cannot_be_removed(admin, regatta):
    race = regatta.sail({"A": "15:00:00", "B": "DNC"})
    for remove, record in (
        (remove_race, race),
        (remove_entry, regatta.entry("A")),
        (remove_event, regatta.event),
    ):
        with pytest.raises(InputError, match="stays"):
            remove(admin, record)
    remove_entry(admin, regatta.entry("B"))
    assert regatta.results(race) == {"A": (3614, 1, 1)}


def test_the_scoring_form_sets_discards_and_points_per_code(regatta, staff):
    url = f"/events/{regatta.event.pk}/scoring/"
    assert "such as 4, 8" in page_text(submit(staff, url, discards_from="1"))
    submit(staff, url, discards_from="2", win_points="0,75", DNF_basis="fixed", DNF_plus="7")
    submit(staff, url)
    regatta.sail({"A": "15:00:00", "B": "DNF"})
    regatta.sail({"A": "15:00:00", "B": "DNS"})
    assert [(row.total, row.net) for row in regatta.scored().score.standings] == [
        (Decimal("1.5"), Decimal("0.75")),
        (10, 3),
    ]
