"""The estimates, on made-up races whose truth is known."""

import json
from dataclasses import replace
from decimal import Decimal
from statistics import fmean

import pytest
from pytest import approx

from benchmarks.seasons import made_up_season
from handicap.fairness.answers import Answer
from handicap.fairness.heats import Heat, Run
from handicap.fairness.rule_fit import fit_rule
from handicap.fairness.sailed import sailed_ratings
from handicap.rule.before_1963 import old_tcf
from handicap.rule.version import RULE_1963, check_rule

RATINGS = {"A": 0.8, "B": 0.9, "C": 1.0, "D": 1.1, "E": 1.2}


def heat(p=1, **delays):
    """Each boat sails exactly to her rating, times her delay."""
    return Heat(
        tuple(Run(b, round(36000 / (1 - (1 - r) / p) * delays.get(b, 1)), r) for b, r in RATINGS.items()), p
    )


def suggested(heats):
    return {boat: float(sailed.suggested) for boat, sailed in sailed_ratings(heats).items()}


def fitted(seed, boats=60, races=20, **truth):
    heats, ratings, _ = made_up_season(seed, boats, races, **truth)
    return fit_rule(heats, ratings, RULE_1963)


def about(fit, group):
    return next(question for question in fit.questions if group in (question.group, question.topic))


@pytest.mark.parametrize("p", [1, 1.25, 0.85])
def test_boats_that_sail_to_their_rating_keep_it_in_any_current(p):
    assert suggested([heat(p)] * 6) == approx(RATINGS, abs=2e-4)


def test_a_boat_that_is_always_faster_arrives_at_her_true_rating():
    found = suggested([heat(C=1 / 1.05)] * 15)
    assert found["C"] / found["B"] == approx(1.05 / 0.9, rel=0.002)


def test_a_grounding_and_a_drifter_move_a_rating_little():
    steady = [heat()] * 5
    assert suggested([*steady, heat(C=2)])["C"] == approx(1, abs=0.02)  # a plain mean would drop 11%
    assert suggested([*steady, heat(A=1.9, B=0.6, C=1.4, E=0.7)]) == approx(RATINGS, rel=0.03)


def test_one_race_does_not_look_certain():
    once, often = (sailed_ratings([heat()] * count)["C"] for count in (1, 10))
    assert once.high - once.low > Decimal("0.08") > often.high - often.low


def test_fleets_that_never_met_are_kept_apart():
    others = Heat((Run("X", 9000, 1.0), Run("Y", 9000, 1.0)))
    apart = sailed_ratings([heat(), others])
    assert (apart["A"].group, apart["E"].group, apart["X"].group, apart["X"].suggested) == (1, 1, 2, 1)
    met = sailed_ratings([heat(), others, Heat((Run("Y", 9000, 1.0), Run("C", 9000, 1.0)))])
    assert {sailed.group for sailed in met.values()} == {1}


def test_a_planted_bias_is_found_and_the_proposal_mends_it():
    fits = [fitted(seed, schouw_bias=0.03) for seed in range(10)]
    assert sum(about(fit, "schouw").overall.answer is Answer.FAVOURED for fit in fits) >= 9
    assert fmean(about(fit, "schouw").overall.seconds for fit in fits) == approx(108, abs=20)
    # 3% of a TCF near 1 on top of 0.040, drawn a little towards that.
    assert fmean(float(fit.proposed.group_of("schouw").correction) for fit in fits) == approx(
        0.067, abs=0.007
    )
    check_rule(fits[0].proposed)


def test_without_a_bias_the_intervals_hold_nine_times_in_ten():
    fits = [fitted(seed, 40, 12) for seed in range(50)]
    assert 0.85 < fmean(q.overall.low <= 0 <= q.overall.high for f in fits for q in f.questions) < 0.95
    told = [c for fit in fits for c in fit.coefficients if c.low is not None]
    assert 0.85 < fmean(c.low <= c.present <= c.high for c in told) < 0.97


def test_more_races_of_the_same_boats_do_not_make_the_interval_vanish():
    few, many = (about(fitted(3, 30, races), "schouw").overall for races in (20, 320))
    assert many.high - many.low > 0.7 * (few.high - few.low)


def test_a_type_that_gains_in_wind_is_found():
    effect = about(fitted(1, races=40, per_wind_force=0.01), "schouw").per_wind_force
    assert (effect.answer, effect.seconds) == (Answer.FAVOURED, approx(36, abs=10))


def test_a_current_that_is_not_taken_out_would_look_like_a_bias_by_size():
    heats, ratings, _ = made_up_season(2, 60, 60)
    tidal = [each for each in heats if each.current_p > 1]
    right, wrong = (
        fit_rule(h, ratings, RULE_1963) for h in (tidal, [replace(h, current_p=1) for h in tidal])
    )
    assert abs(about(right, "length").overall.seconds) < 8 < 15 < -about(wrong, "length").overall.seconds


def test_where_the_data_cannot_tell_it_says_so():
    fit = fitted(1, 12, 3)
    assert about(fit, "schouw").overall.answer is Answer.CANNOT_TELL
    assert fit.proposed.group_of("schouw").correction == Decimal("0.040")
    assert fitted(1, 3, 5).proposed is None
    assert fit_rule([], {}, RULE_1963) is None


def test_a_type_that_never_met_the_others_cannot_be_judged():
    heats, ratings, _ = made_up_season(1, 60, 10, schouw_bias=0.1)
    apart = [
        replace(h, runs=tuple(run for run in h.runs if (ratings[run.boat].boat.type == "schouw") == side))
        for h in heats
        for side in (True, False)
    ]
    fit = fit_rule(apart, ratings, RULE_1963)
    assert (fit.groups, about(fit, "schouw").overall.answer) == (2, Answer.CANNOT_TELL)


def test_the_rule_from_before_1963():
    assert old_tcf(Decimal(9), Decimal(64)) == Decimal("1.016")  # 8.5 / 36 + 0.78


@pytest.mark.parametrize(
    ("ratings", "options", "wanted"),
    [
        (("1.25", "0.8"), (), (1.25, 0.8)),
        (("800", "1250"), ("--system", "py"), (800, 1250)),
        (("", ""), (), (1.281, 0.82)),
    ],
)
def test_the_command_advises_every_boat_that_finished(run, ratings, options, wanted):
    """Unrated, they are set against the median time of 4100 s."""
    sheet = "race,sail_number,rating,elapsed,status\n1,A,{},0:53:20,\n1,B,{},1:23:20,\n1,C,,,DNF\n".format(
        *ratings
    )
    status, out, err = run("advise", sheet, "--format", "json", *options)
    assert status == 0, err
    boats = json.loads(out)["fleets"][0]["boats"]
    assert [boat["suggested"] for boat in boats] == approx(wanted, rel=1e-3)
    assert all(boat["low"] < boat["suggested"] < boat["high"] for boat in boats)
    assert "crew's skill" in run("advise", sheet, *options)[1]
    assert len(run("advise", sheet, "--format", "csv", *options)[1].splitlines()) == 3
