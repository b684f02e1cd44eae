"""The other rating systems, laps and own codes on the command line, from sheets and from Sailwave."""

import json
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from handicap.scoring.corrected import Corrector, seconds_to_beat
from handicap.scoring.model import Finish, System
from tests.calculations.conftest import column
from tests.sailwave import blw


def sheet(*rows, head="sail_number,rating,elapsed"):
    return "\n".join([head, *rows])


@pytest.mark.parametrize(
    ("system", "rating", "cause"),
    [
        ("tcf", "104", "It looks like an SW number. Use --system sw."),
        ("tcf", "1100", "It looks like a Portsmouth number. Use --system py."),
        ("tcf", "-12", "It looks like a PHRF rating"),
        ("py", "104", "It looks like an SW number"),
        ("sw", "0.9", "It looks like a time factor"),
        ("sw", "1100", "It looks like a Portsmouth number"),
        ("phrf", "0.9", "It looks like a time factor"),
        ("phrf", "1100", "It looks like a Portsmouth number"),
        ("sw", "12000", "lies between 30 and 299"),
    ],
)
def test_a_rating_of_another_system_is_refused_with_that_system(run, system, rating, cause):
    status, out, err = run("score", sheet(f"A 1,{rating},1:00:00"), "--system", system)
    assert (status, out, cause in err) == (2, "", True), err


def test_a_heading_tells_phrf_from_sw(run, score):
    content = sheet("A 1,120,1:00:00", head="Zeilnummer,PHRF,Gezeilde tijd")
    assert "By its heading this is a PHRF rating" in run("score", content, "--system", "sw")[2]
    assert column(score(content, "--system", "phrf"), "corrected_s") == {"A 1": [3493]}  # × 650 / 670


def test_a_phrf_rating_of_zero_is_a_rating_also_beside_a_code(score):
    content = sheet("A 1,0,0:55:00,SCP", "A 2,-20,0:53:00,", head="sail_number,rating,elapsed,status")
    boats = score(content, "--system", "phrf", "--phrf-a", "600", "--phrf-b", "500")
    assert column(boats, "corrected_s") == {"A 1": [3960], "A 2": [3975]}


def test_each_race_has_its_distance_and_an_absent_boat_can_be_the_scratch_boat(score):
    rows = "1,A 1,90,1:00:00,5", "1,A 2,120,1:03:00,", "2,A 2,120,1:10:00,"
    boats = score(
        sheet(*rows, head="race,sail_number,rating,elapsed,afstand"), "--system", "tod", "--distance-nm", "6"
    )
    assert column(boats, "corrected_s") == {"A 1": [3600, None], "A 2": [3780 - 150, 4200 - 180]}


@pytest.mark.parametrize(
    ("heading", "values", "options", "cause"),
    [
        ("rondes", ("3", ""), ("--system", "sw"), "so she needs one too"),
        ("laps", ("3", "2.5"), ("--system", "sw"), "not a whole number"),
        ("distance", ("", ""), ("--system", "tod"), "needs the distance of race 1"),
        ("distance", ("5", "6"), ("--system", "tod"), "gives another distance"),
        ("afstand (km)", ("9", "9"), ("--system", "tod"), "in nautical miles"),
        ("laps", ("3", "3"), ("--system", "sw", "--phrf-a", "600"), "go with --system phrf"),
        ("laps", ("3", "3"), ("--system", "sw", "--current-kn", "1"), "made for a TCF"),
        ("status", ("", ""), ("--code", "DNF=3"), "is a standard code"),
        ("status", ("", ""), ("--code", "RC=best"), "the score must be"),
    ],
)
def test_what_cannot_be_scored_is_refused(run, heading, values, options, cause):
    rows = (f"A {n},100,1:0{n}:00,{value}" for n, value in enumerate(values))
    status, _out, err = run("score", sheet(*rows, head=f"sail_number,rating,elapsed,{heading}"), *options)
    assert (status, cause in err) == (2, True), err


def test_laps_can_have_a_column_per_race_and_make_no_time_doubtful(run, score):
    rows = "A 1,100,0:50:00,5,0:40:00,2", "A 2,100,0:22:00,2,0:41:00,2", "A 3,100,0:52:00,5,0:22:00,1"
    content = sheet(*rows, head="sail_number,rating,elapsed R1,laps R1,elapsed R2,laps R2")
    assert run("score", content, "--system", "sw")[2] == ""
    assert column(score(content, "--system", "sw"), "corrected_s") == {
        "A 1": [3000, 2400],
        "A 2": [3300, 2460],
        "A 3": [3120, 2640],
    }


def test_own_codes_are_given_as_options(score):
    rows = "1,A 1,1,1:00:00", "1,A 2,1,1:01:00", "2,A 1,1,rc", "2,A 2,1,TOW"
    codes = "--code", "RC=average,absent", "--code", "TOW=starting-area+3"
    boats = score(sheet(*rows, head="race,sail_number,rating,elapsed"), *codes)
    assert column(boats, "status") == {"A 1": [None, "RC"], "A 2": [None, "TOW"]}
    assert column(boats, "points") == {"A 1": [1, 1], "A 2": [2, 1 + 3]}


@pytest.mark.parametrize(
    ("options", "ratings", "times"),
    [
        (("--system", "sw"), (90, 120), ("0:45:00", "1:00:00")),
        (("--system", "phrf"), (0, 110), ("0:50:00", "1:00:00")),
        (("--system", "tod", "--distance-nm", "5"), (-20, 100), ("0:50:00", "1:00:00")),
    ],
)
def test_boats_that_sail_to_their_ratings_are_advised_to_keep_them(run, options, ratings, times):
    content = sheet(
        *(f"A {n},{rating},{time}" for n, (rating, time) in enumerate(zip(ratings, times, strict=True)))
    )
    boats = json.loads(run("advise", content, "--format", "json", *options)[1])["fleets"][0]["boats"]
    assert [boat["suggested"] for boat in boats] == list(ratings)
    assert all(boat["low"] < boat["suggested"] < boat["high"] for boat in boats)


def test_advice_goes_by_the_time_per_lap(run):
    content = sheet("A 1,100,1:00:00,4", "A 2,100,0:45:00,3", head="sail_number,rating,elapsed,laps")
    boats = json.loads(run("advise", content, "--format", "json", "--system", "sw")[1])["fleets"][0]["boats"]
    assert [boat["suggested"] for boat in boats] == [100, 100]


@given(st.integers(2000, 9000), st.integers(-50, 300), st.integers(1, 5), st.integers(1, 400))
def test_the_seconds_to_gain_a_place_are_just_enough_on_distance_and_laps(elapsed_s, rating, laps, behind_s):
    corrector = Corrector(
        System.TIME_ON_DISTANCE, most_laps=5, distance_nm=Decimal("3.3"), scratch_rating=Decimal(-50)
    )

    def corrected(seconds):
        return corrector.units([Finish(seconds, Decimal(rating), laps=laps)], 0)[0]

    rival_s = corrected(elapsed_s) - behind_s
    sooner_s = seconds_to_beat(elapsed_s, Fraction(5, laps), rival_s, 0, Fraction(33 * (rating + 50), 10))
    assert corrected(elapsed_s - sooner_s) < rival_s <= corrected(elapsed_s - sooner_s + 1)


def main_fleet(system, ratings=("90", "120", "0"), **changes):
    """In race 1 VB 1 sails 3600 s, VB 2 3900 s and VB 3 4200 s."""
    competitors = {
        handle: {"rating": rating} for handle, rating in zip(("10", "11", "12"), ratings, strict=True)
    }
    results = {("12", "7"): {"rrat": ""}, ("10", "7"): {"rcor": ""}} | changes.pop("results", {})
    return blw({"1": system}, competitors, results, **changes)


def first_race(boats, name="corrected_s"):
    return [boats["Main", f"VB {number}"]["results"][0][name] for number in (1, 2, 3)]


@pytest.mark.parametrize(
    ("system", "ratings", "corrected"),
    [
        ({"ratingsystem": "SW"}, ("90", "120", "105"), [4000, 3250, 4000]),
        ({"ratingsystem": "Custom", "customc": "(e * 100) / r"}, ("90", "120", "105"), [4000, 3250, 4000]),
        (
            {"ratingsystem": "PHRFTOT", "ratsysa": "600", "ratsysb": "480"},
            ("120", "0", "-30"),
            [3600, 4875, 5600],
        ),
        ({"ratingsystem": "Custom", "customc": "e*(600/(480+r))"}, ("120", "0", "-30"), [3600, 4875, 5600]),
    ],
)
def test_sailwaves_systems_come_over(score, system, ratings, corrected):
    assert first_race(score(main_fleet(system, ratings))) == corrected


def test_a_sailwave_fleet_whose_ratings_are_of_another_system_is_left_out(run):
    err = run("score", main_fleet({}, ("90", "120", "105")))[2]
    assert "This fleet is left out: 90 does not fit the system" in err and "an SW number" in err


def test_sailwaves_distance_is_the_number_of_the_start_that_gives_its_stored_times(run, score):
    def on_distance(details, **changes):
        content = main_fleet({"ratingsystem": "PHRFTOD"}, **changes)
        return content.replace(b"Start 1", b"Start 1|" + details)

    assert first_race(score(on_distance(b"||4.5||0|0||||1"))) == [3600 - 405, 3900 - 540, 4200]
    stored = {("10", "7"): {"rcor": "0:53:15"}, ("11", "7"): {"rcor": "0:56:00"}}
    assert first_race(score(on_distance(b"12||4.5||0|0||||1", results=stored))) == [3195, 3360, 4200]
    assert "holds several numbers" in run("score", on_distance(b"12||4.5||0|0||||1"))[2]
    assert "does not give one distance" in run("score", on_distance(b"||0||0|0||||1"))[2]


def test_sailwaves_laps_come_over(score):
    laps = {(handle, "7"): {"rlps": count} for handle, count in (("10", "3"), ("11", "4"), ("12", "4"))}
    assert first_race(score(blw(results=laps))) == [4800, 3510, 3990]


@pytest.mark.parametrize(
    ("method", "points"),
    [
        ("Average (all)||Yes", 2.5),
        ("Average (all except discards)||Yes", 2),
        ("Average (before)||Yes", 3),
        ("Finishers +|2|Yes", 4),
    ],
)
@pytest.mark.parametrize("code", ["Duty", "OOD"])
def test_a_sailwave_code_keeps_its_letters_and_its_way_of_scoring(score, code, method, points):
    """Her other races give 3 and 2, and there is one discard."""
    second = score(blw(results={("12", "5"): {"rcod": code}}, codes={code: method}))["Main", "VB 3"][
        "results"
    ][1]
    assert (second["status"], second["points"]) == (code, points)
