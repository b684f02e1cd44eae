from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from hypothesis import assume, given
from hypothesis import strategies as st

from handicap.rule.fleets import SizedBoat, suggest_fleets
from handicap.scoring.codes import NEED_POINTS, PENALTIES, Code
from handicap.scoring.corrected import corrected_units, seconds_to_beat, time_factor
from handicap.scoring.model import Basis, Finish, Options, Race, Series, System
from handicap.scoring.pursuit import start_delays
from handicap.scoring.series import score_series

BOATS = tuple("ABCDEF")
# A narrow range, so that ties are common.
ELAPSED = st.integers(1000, 1006)
RATINGS = st.sampled_from([Decimal("0.998"), Decimal(1), Decimal("1.002")])
CLEAN = st.builds(Finish, ELAPSED, RATINGS)
OPTIONS = st.builds(
    Options,
    discards_from=st.sampled_from([(), (2,), (2, 4)]),
    non_finishers=st.sampled_from([Basis.ENTRIES, Basis.STARTING_AREA, Basis.STARTERS, Basis.FINISHERS]),
    code_points=st.just({}),
    win_points=st.sampled_from([Decimal(1), Decimal("0.9"), Decimal("0.75")]),
    count_absent_entries=st.booleans(),
)


@st.composite
def coded(draw):
    code = draw(st.sampled_from(Code))
    elapsed_s = draw(ELAPSED if code in PENALTIES else st.none() | ELAPSED)
    return Finish(elapsed_s, draw(RATINGS), code, Decimal(2) if code in NEED_POINTS else None)


def series(finishes):
    race = st.builds(Race, st.just("race"), st.dictionaries(st.sampled_from(BOATS), finishes, min_size=2))
    return st.builds(Series, st.just(BOATS), st.lists(race, min_size=1, max_size=4).map(tuple), OPTIONS)


def outcome(scored):
    score = score_series(scored)
    return score.races, {s.entry: (s.rank, s.net, s.discarded) for s in score.standings}


@given(series(CLEAN | coded()), st.permutations(BOATS))
def test_the_order_of_the_rows_is_irrelevant(scored, order):
    races = [replace(r, finishes={b: r.finishes[b] for b in order if b in r.finishes}) for r in scored.races]
    assert outcome(replace(scored, entries=tuple(order), races=tuple(races))) == outcome(scored)


@given(series(CLEAN | coded()), st.data())
def test_finishing_sooner_never_scores_worse(scored, data):
    race = scored.races[0]
    boat = data.draw(st.sampled_from(sorted(race.finishes)))
    finish = race.finishes[boat]
    assume(finish.elapsed_s)
    sooner = replace(finish, elapsed_s=finish.elapsed_s - data.draw(st.integers(1, 8)))
    better = replace(
        scored, races=(replace(race, finishes=race.finishes | {boat: sooner}), *scored.races[1:])
    )
    (races_before, before), (races_after, after) = outcome(scored), outcome(better)
    assert races_after[0].results[boat].points <= races_before[0].results[boat].points
    assert after[boat][1] <= before[boat][1]


@given(series(CLEAN))
def test_ties_conserve_points(scored):
    win = scored.options.win_points
    for race in score_series(scored).races:
        points = [result.points for result in race.results.values() if result.place]
        error = abs(sum(points) - (win + sum(range(2, len(points) + 1))))
        # Only a shared win of 0.9 or 0.75 is ever rounded, by at most 0.0005 a boat.
        assert error <= (0 if win == 1 else Decimal("0.0005") * len(points))


@given(
    st.integers(600, 20000),
    st.integers(500, 1500),
    st.integers(0, 300),
    st.sampled_from([System.TIME_ON_TIME, System.PORTSMOUTH]),
    st.integers(0, 1),
)
def test_the_seconds_to_gain_a_place_are_just_enough(elapsed_s, thousandths, behind_s, system, decimals):
    rating = Decimal(thousandths) / (1 if system is System.PORTSMOUTH else 1000)

    def corrected_time(seconds):
        return Decimal(corrected_units([(seconds, rating)], system, decimals)[0]).scaleb(-decimals)

    rival_s = corrected_time(elapsed_s) - behind_s
    sooner_s = seconds_to_beat(elapsed_s, time_factor(rating, system), rival_s, decimals)
    assume(sooner_s < elapsed_s)
    assert corrected_time(elapsed_s - sooner_s) < rival_s
    assert corrected_time(elapsed_s - sooner_s + 1) >= rival_s


def test_pursuit_starts_bring_the_boats_home_together():
    # In the time that 0.8 needs an hour for, 1.0 needs 48 minutes and 1.2 needs 40.
    factors = {"slow": Fraction("0.8"), "middle": Fraction(1), "fast": Fraction("1.2")}
    assert start_delays(factors, 3600) == {"slow": 0, "middle": 720, "fast": 1200}


def test_fleets_are_split_by_size_and_then_by_type():
    sizes = (
        [("open", 4.5)] * 2 + [("schouw", 5)] * 2 + [("tjalk", 12)] * 4 + [("botter", 11), ("aak", 12.5)] * 2
    )
    boats = [SizedBoat(key, group, Decimal(length)) for key, (group, length) in enumerate(sizes)]
    assert [{boat.group for boat in fleet} for fleet in suggest_fleets(boats)] == [
        {"open", "schouw"},
        {"tjalk"},
        {"botter", "aak"},
    ]


@given(st.lists(st.tuples(st.sampled_from("abc"), st.integers(3, 16)), max_size=40))
def test_a_split_keeps_every_boat_once_and_leaves_no_fleet_too_small(sizes):
    fleets = suggest_fleets(
        [SizedBoat(key, group, Decimal(length)) for key, (group, length) in enumerate(sizes)]
    )
    assert sorted(boat.key for fleet in fleets for boat in fleet) == list(range(len(sizes)))
    assert all(len(fleet) >= min(4, len(sizes)) for fleet in fleets)
