from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from handicap.sheets.problems import SheetError
from handicap.sheets.sailwave.compare import compare
from handicap.sheets.sailwave.series import read_sailwave
from tests.sailwave import blw


def of(boats, fleet, sail_number, name):
    return [result[name] for result in boats[fleet, sail_number]["results"]]


def test_a_series_opens_with_its_fleets_aliases_starts_ratings_codes_and_discards(score, run):
    boats = score(blw())
    assert {key: boat["net"] for key, boat in boats.items()} == {
        ("Main", "VB 1"): 2.5,
        ("Main", "VB 2"): 3,
        ("Main", "VB 3"): 5,
        # No discards here. VB 2 has 3250, then 3000 against VB 1's 3000 + 0.5, then DNC.
        ("Yardstick", "VB 1"): 2 + 2 + 1,
        ("Yardstick", "VB 2"): 1 + 1.5 + 3,
    }
    assert of(boats, "Main", "VB 2", "corrected_s") == [3510, 3240, None]
    assert of(boats, "Main", "VB 3", "corrected_s") == [3990, None, None]
    assert "Sailwave stored" not in run("score", blw())[2]


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"competitors": {"10": {"nett": "9"}}}, "Main VB 1, net: Sailwave stored 9, recomputed it is 2.5"),
        (
            {"results": {("10", "7"): {"rcor": "0.59.00"}}},
            "R1, corrected: Sailwave stored 0:59:00, recomputed it is 1:00:00",
        ),
        (
            {"systems": {"1": {"pointssystem": "Bonus point"}}},
            '"pointssystem = Bonus point" is not carried over',
        ),
        ({"systems": {"1": {"discardlist": "s/3"}}}, '"discardlist = s/3" is not carried over'),
        ({"systems": {"2": {"ratingsystem": "SCR"}}}, "Yardstick: This fleet is left out: SCR"),
        ({"results": {("10", "7"): {"rlps": "3"}}}, "Main VB 2, R1: The file gives her no laps"),
        ({"results": {("12", "5"): {"rcod": "XYZ"}}}, "Main VB 3, R2: The code XYZ is not defined"),
        ({"results": {("10", "7"): {"rft": "19.57.66"}}}, 'Main VB 1, R1: "19.57.66" is not a time'),
        ({"competitors": {"11": {"rating": ""}}}, "Main VB 2, R1: She has no rating"),
    ],
)
def test_what_differs_or_is_not_carried_over_is_said(run, changes, warning):
    status, _out, err = run("score", blw(**changes))
    assert (status, warning in err) == (0, True), err


def test_a_code_that_cannot_be_discarded_stays(score):
    boats = score(blw(results={("12", "5"): {"rcod": "DGM"}}))
    assert of(boats, "Main", "VB 3", "points") == [3, 4, 2]
    assert of(boats, "Main", "VB 3", "discarded") == [True, False, False]


def test_a_race_with_results_counts_although_it_is_not_marked_as_sailed(score):
    assert score(blw().replace(b'"racesailed","1"', b'"racesailed","0"')) == score(blw())


def test_the_case_of_a_fleets_name_does_not_count(score):
    assert score(blw(competitors={"12": {"fleet": "MAIN"}})) == score(blw())


@pytest.mark.parametrize(
    ("method", "points"),
    [
        ("Fixed points of|2.5", 2.5),
        ("Percentage penalty|40", 1 + 1.2),  # of three entries
        ("Percentage penalty DNF|40", 1 + 1.6),  # of four points
    ],
)
def test_a_codes_own_method_is_carried_over(score, run, method, points):
    content = blw(codes={"TALLY": f"{method}|Yes"})
    assert of(score(content), "Main", "VB 1", "points")[1] == points
    assert "not carried over" not in run("score", content)[2]


def test_a_code_that_cannot_be_carried_over_keeps_its_points_and_is_named(score, run):
    content = blw(codes={"TALLY": "Highest points|0|Yes"}, results={("10", "5"): {"rpts": "2.2"}})
    assert [of(score(content), "Main", "VB 1", name)[1] for name in ("points", "status")] == [2.2, "RDG"]
    assert 'The code TALLY is set to "Highest points 0", which is not carried' in run("score", content)[2]


@pytest.mark.parametrize(
    "fields",
    [
        {"rrestyp": "2", "rele": "3600"},
        {"rst": "20-09-15@10.15.00", "rft": "20-09-15@11.15.00"},
        {"rst": "20-09-15@23.30.00", "rft": "21-09-15@00.30.00"},
    ],
)
def test_bare_seconds_and_dated_times_are_read(score, fields):
    assert of(score(blw(results={("10", "7"): fields})), "Main", "VB 1", "corrected_s")[0] == 3600


def test_only_what_affects_the_scores_is_a_warning(run):
    notes = [("racewindspeed", "12", "", "7"), ("racenotes", "Gusty", "", "7"), ("compclub", "KZ", "10", "")]
    assert run("score", blw(more=notes))[2] == ""


def test_thousands_of_differences_make_at_most_fifty_lines(run):
    more = []
    for handle in map(str, range(100, 1100)):
        more += [("compsailno", handle, handle, ""), ("compfleet", "Main", handle, "")]
        more += [
            ("rrestyp", "3", handle, "7"),
            ("rcod", f"X{handle}", handle, "7"),
            ("compnett", "1", handle, ""),
        ]
    lines = run("score", blw(more=more))[2].splitlines()
    assert 0 < len(lines) <= 50
    assert any("is not defined" in line and "More like it: 990" in line for line in lines)


def test_two_competitors_with_one_number_both_stay(run):
    assert (
        run("score", blw(competitors={"11": {"sailno": "VB 1"}}), "--format", "csv")[1].count("Main,VB 1,")
        == 6
    )


@given(
    st.integers(0, len(blw())),
    st.integers(0, 40),
    st.sampled_from([b"", b"0", b'"', b"|", b"\n", b"-", b"\xff"]),
)
def test_a_damaged_file_is_scored_or_refused_with_a_reason(where, lost, inserted):
    with suppress(SheetError):
        series = read_sailwave(blw()[:where] + inserted + blw()[where + lost :])
        assert all(difference.theirs for difference in compare(series))
