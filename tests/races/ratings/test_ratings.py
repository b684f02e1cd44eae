from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

import pytest

from handicap.messages import InputError
from handicap.rule.version import RULE_1963, TidalBand
from measurement.certificates.operations import withdraw_certificate
from measurement.models import RuleVersion
from measurement.rules.operations import adopt_rule, save_rule_draft
from races.finishes.operations import look_up_ratings
from races.models import Fleet
from tests.builders import FIRST_DAY, RACE_DAY, certify, declare, today
from tests.forms import submit
from tests.reading import page_text


def test_corrected_times_follow_the_certificates(regatta):
    race = regatta.sail({"A": "15:00:00", "B": "15:15:00"})
    # 3600 × 1.004 = 3614.4 and 4500 × 0.784 = 3528.
    assert regatta.results(race) == {"A": (3614, 2, 2), "B": (3528, 1, 1)}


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


def test_a_new_rule_leaves_the_current_of_a_sailed_race_alone(admin, regatta):
    race = regatta.sail({"B": "15:00:00"}, day=today(), water="tidal", current_speed=Decimal("1.25"))
    bands = (TidalBand(Decimal(-2), Decimal(2), Decimal(1)),)
    draft = save_rule_draft(
        admin, RuleVersion(name="Flat", effective_from=today()), replace(RULE_1963, tidal_bands=bands)
    )
    adopt_rule(admin, draft)
    assert regatta.results(race)["B"][0] == 2977  # 3600 × 0.827 = 2977.2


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
