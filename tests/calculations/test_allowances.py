"""Allowances against hand arithmetic, and times to beat against the scorer."""

from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from handicap.scoring.allowances import BoatsIn, TimeToBeat, seconds_given, seconds_given_over
from handicap.scoring.codes import Code
from handicap.scoring.corrected import time_factor
from handicap.scoring.model import Finish, Options, Penalty, Phrf, Race, Ruling, System
from handicap.scoring.race import score_race


@pytest.mark.parametrize(
    ("system", "own", "rival", "sailed_s", "given_s"),
    [
        ("tcf", "1.000", "0.800", 3600, 900),  # 3600 × 1.000 = 4500 × 0.800
        ("tcf", "0.800", "1.000", 3600, -720),  # 3600 × 0.800 = 2880 × 1.000
        ("tcf", "1.004", "0.784", 3600, 1010),  # 3614.4 / 0.784 = 4610.2
        ("tcf", "1.004", "0.784", 7200, 2020),
        ("tcf", "0.921", "0.921", 3600, 0),
        ("tcf", "0.801", "0.800", 3600, 5),  # exactly 4.5
        ("tcf", "0.799", "0.800", 3600, -5),
        ("py", "1000", "1100", 3600, 360),
        ("sw", "104.5", "95", 3600, -327),  # 342000 / 104.5 = 3272.7
        ("phrf", "-30", "60", 3600, 720),  # 3600 × 540 / 450
    ],
)
def test_an_allowance_counts_in_her_own_time(system, own, rival, sailed_s, given_s):
    phrf = Phrf(Decimal(600), Decimal(480))
    factors = (time_factor(Decimal(rating), System(system), phrf) for rating in (own, rival))
    assert seconds_given(*factors, sailed_s) == given_s


def test_time_on_distance_counts_in_miles():
    assert seconds_given_over(Decimal(-6), Decimal(93), Decimal("4.5")) == 446  # 99 × 4.5 = 445.5


def result_of(race, guests=(), decimals=0):
    boats = list(race.finishes)
    return score_race(race, boats, guests, len(boats), Options(time_decimals=decimals)).results


def time_for(so_far, decimals=0, **fields):
    """Against one rival, who took 4000 s on 0.900: 3600 s."""
    race = Race("1", {"in": Finish(4000, Decimal("0.900"))}, **fields)
    boats_in = BoatsIn(race, result_of(race, decimals=decimals), decimals=decimals)
    return boats_in.chase("out", so_far).time_to_beat(boats_in.rivals[0])


SLOW = Finish(rating=Decimal("0.400"))


@pytest.mark.parametrize(
    ("so_far", "fields", "expected"),
    [
        (SLOW, {}, TimeToBeat(8998, False)),  # 8999 × 0.4 = 3599.6, which rounds to a tie
        (SLOW, {"decimals": 1}, TimeToBeat(8999, False)),
        (replace(SLOW, ruling=Ruling(time_adjustment_s=60)), {}, TimeToBeat(8938, False)),
        (SLOW, {"time_limit_s": 8000}, TimeToBeat(8000, True)),
        (SLOW, {"time_limit_s": 5000, "finishing_window_s": 1800}, TimeToBeat(5800, True)),
        (Finish(rating=Decimal("1.200")), {"finishing_window_s": 600}, None),
        (replace(SLOW, ruling=Ruling(time_adjustment_s=9000)), {}, None),
    ],
)
def test_the_time_to_beat_by_hand(so_far, fields, expected):
    assert time_for(so_far, **fields) == expected


def test_no_time_is_given_if_her_finish_would_change_the_others():
    race = Race(
        "1", {"in": Finish(4000, Decimal(90), laps=2)}, System.TIME_ON_DISTANCE, distance_nm=Decimal(5)
    )
    boats_in = BoatsIn(race, result_of(race))
    assert boats_in.chase("out", Finish(rating=Decimal(90), laps=2))
    assert not boats_in.chase("out", Finish(rating=Decimal(90), laps=3))
    assert not boats_in.chase("out", Finish(rating=Decimal(60), laps=2))
    assert not boats_in.chase("out", Finish(rating=Decimal(90)))
    assert not boats_in.chase("out", Finish(laps=2))


RATINGS = {
    System.TIME_ON_TIME: st.decimals("0.400", "1.400", places=3),
    System.PORTSMOUTH: st.decimals(700, 1700, places=0),
    System.SW: st.decimals(70, 160, places=1),
    System.PHRF: st.decimals(-60, 300, places=0),
    System.TIME_ON_DISTANCE: st.decimals(-60, 200, places=1),
}
RULINGS = st.none() | st.builds(
    Ruling,
    penalties=st.sampled_from([(), (Penalty(Code.SCP, seconds=120),), (Penalty(Code.ZFP),)]),
    time_adjustment_s=st.integers(-300, 300),
)


@st.composite
def finishing_races(draw):
    system, most_laps = draw(st.sampled_from(list(RATINGS))), draw(st.sampled_from([None, None, 3]))
    laps = st.integers(1, most_laps) if most_laps else st.none()
    finish = st.builds(
        Finish,
        elapsed_s=st.integers(3000, 6000),
        rating=RATINGS[system],
        code=st.sampled_from([None, None, None, Code.SCP, Code.DSQ, Code.NSC]),
        ruling=RULINGS,
        laps=laps,
    )
    finishes = {f"boat {n}": each for n, each in enumerate(draw(st.lists(finish, min_size=1, max_size=5)))}
    finishes["boat 0"] = replace(finishes["boat 0"], laps=most_laps, code=None)
    so_far = draw(st.builds(Finish, rating=RATINGS[system], ruling=RULINGS, laps=laps))
    race = Race(
        "1",
        finishes,
        system,
        time_limit_s=draw(st.none() | st.integers(5000, 9000)),
        finishing_window_s=draw(st.none() | st.integers(300, 3000)),
        distance_nm=draw(st.decimals("0.5", "4", places=3)),
        scratch_rating=so_far.rating,
    )
    return race, so_far, draw(st.sets(st.sampled_from(["out", *finishes]), max_size=2))


def beats(race, so_far, elapsed_s, rival, guests, decimals):
    finished = replace(race, finishes=race.finishes | {"out": replace(so_far, elapsed_s=elapsed_s)})
    results = result_of(finished, guests, decimals)
    own, other = results["out"], results[rival]
    if own.place and other.place:
        return own.place < other.place
    return own.corrected_s is not None and (other.corrected_s is None or own.corrected_s < other.corrected_s)


@given(finishing_races(), st.integers(0, 3))
def test_finishing_at_the_stated_time_wins_and_one_second_later_does_not(finishing, decimals):
    race, so_far, guests = finishing
    boats_in = BoatsIn(race, result_of(race, guests, decimals), guests, decimals)
    chase = boats_in.chase("out", so_far)
    for index, rival in enumerate(boats_in.rivals):
        time = chase.time_to_beat(rival)
        if time is None:
            assert not beats(race, so_far, rival.elapsed_s, rival.boat, guests, decimals)
            continue
        assert beats(race, so_far, time.elapsed_s, rival.boat, guests, decimals)
        assert not beats(race, so_far, time.elapsed_s + 1, rival.boat, guests, decimals)
        assert boats_in.out_of_reach(chase, time.elapsed_s) <= index
        assert boats_in.out_of_reach(chase, time.elapsed_s + 1) > index
