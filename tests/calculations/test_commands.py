import json
import subprocess
import sys

import pytest

from tests import OUTSIDE
from tests.calculations.conftest import column
from tests.serving import VOORGIFT, clean_environment

FLEET = """sail_number,name,type,length_m,beam_m,sail_area_m2,cabin,propeller
SE 1,Schouwtje,schouw,4.70,2.30,21,no,none
TA 2,Skûtsje,skûtsje,11.40,4.40,86,yes,3-blade
"""
HEADER = "race,sail_number,rating,start,finish,status,points\n"


def test_rate_prints_json_with_the_current_and_the_warnings(run):
    status, out, err = run(
        "rate", FLEET + "K 3,Keel,keel yacht,,,,,\n", "--format", "json", "--current-kn=1.25"
    )
    boats = json.loads(out)["boats"]
    # 1 − 0.109 / 1.25 = 0.9128 and 1 + 0.039 / 1.25 = 1.0312.
    assert (status, [boat["tcf"] for boat in boats]) == (0, [0.913, 1.031, None])
    assert "keel yacht" in boats[2]["warnings"][0]
    assert "row 4" in err


def test_a_name_stays_text_in_csv_and_in_the_table(run):
    assert "'=1+1" in run("rate", FLEET.replace("Schouwtje", "=1+1"), "--format", "csv")[1]
    assert "[bold]?x" in run("rate", FLEET.replace("Schouwtje", "[bold]\x1bx"))[1]


@pytest.mark.parametrize(
    ("command", "content", "options", "cause"),
    [
        (
            "rate",
            FLEET.replace("4.70", "470"),
            [],
            'input.csv, row 2, column "length_m": 470 m is impossible',
        ),
        ("rate", FLEET.replace("4.70", "4,70"), [], "row 2: This row has more cells"),
        ("rate", FLEET.replace("3-blade", "big"), [], 'row 3, column "propeller"'),
        ("rate", FLEET.replace("beam_m", "wide"), [], 'The column "beam_m" is missing'),
        ("rate", FLEET.replace("name", "L", 1), [], "means the same"),
        ("rate", FLEET.replace("Schouwtje", '"Schouwtje'), [], "quotation mark"),
        ("rate", FLEET, ["--river-kmh=-8.5"], "could not stem"),
        ("rate", FLEET, ["--current-kn=3"], "--river-kmh"),
        ("rate", "", [], "empty"),
        ("rate", FLEET.encode() + b"\xe9", [], "row 3: The letters in this row are garbled"),
        ("rate", b"\x89PNG\0\0\x81" * 9, [], "cannot be read"),
        ("score", HEADER, [], "no rows"),
        ("score", "colour,shape\nred,round\n", [], "No header row"),
        ("score", HEADER + "1,A,1,19:00:00,19.57.66,,", [], 'row 2, column "finish"'),
        ("score", HEADER + "1,A,1,19:00:00,18:59:00,,", [], "not after the start"),
        ("score", HEADER + "1,A,,19:00:00,20:00:00,,", [], "A has no rating"),
        ("score", HEADER + "1,A,1100,19:00:00,20:00:00,,", [], "does not fit the system"),
        ("score", HEADER + "1,A,1,19:00:00,,,", [], "neither a time nor a code"),
        ("score", HEADER + "1,A,1,,,XYZ,", [], "not a scoring code"),
        ("score", HEADER + "1,A,1,,,RDG,", [], "RDG needs a number of points"),
        ("score", HEADER + "1,VB 1,1,,DNF,,\n1,vb1,1,,DNS,,", [], "already in race 1, in row 2"),
        ("score", HEADER + "1,VB 1,1,,DNF,,\n1,VA 1,1,,DNF,,\n2,1,1,,DNF,,", [], "could be VB 1 / VA 1"),
        ("score", HEADER + "1,A,1,,DNF,,", ["--system", "py", "--current-kn=1"], "not for --system py"),
    ],
)
def test_bad_input_exits_2_and_says_where_and_why(run, command, content, options, cause):
    status, out, err = run(command, content, *options)
    assert (status, out) == (2, "")
    assert cause in err


def test_score_takes_ratings_from_a_fleet_file_and_corrects_them_for_current(score, tmp_path):
    (tmp_path / "fleet.csv").write_text(FLEET, encoding="utf-8")
    sheet = "zeilnummer;starttijd;finishtijd\nse1;14.00;150000\n2 TA;;14:55:00\n"
    boats = score(sheet, "--fleet", str(tmp_path / "fleet.csv"), "--current-kn", "1,25")
    # 3600 × 0.913 = 3286.8 and 3300 × 1.031 = 3402.3.
    assert column(boats, "corrected_s") == {"se1": [3287], "2 TA": [3402]}


def test_a_rating_that_lost_its_zeros_is_still_corrected_to_three_decimals(score):
    assert column(score("sail,tcf,elapsed\nA,0.8,0:16:40", "--current-kn=-0.75"), "corrected_s") == {
        "A": [765]
    }


def test_spellings_are_one_boat_and_a_missing_row_is_dnc(score):
    rows = "10,VB 250,1,,DNF,,\n2,vb-250,1,14:00,15:00:00,,\n2,VA 250,1,14:00,15:00:01,,\n"
    boats = score(HEADER + rows, "--discards", "1")
    assert column(boats, "race")["VB 250"] == ["2", "10"]
    assert column(boats, "status") == {"VB 250": [None, "DNF"], "VA 250": [None, "DNC"]}
    assert column(boats, "discarded")["VA 250"] == [False, True]
    assert [(boat["rank"], boat["total"], boat["net"]) for boat in boats.values()] == [(1, 4, 1), (2, 5, 2)]


def test_a_bare_number_is_the_lettered_boat_unless_both_are_in_one_race(score):
    assert list(column(score(HEADER + "1,250,,,DNF,,\n2,VB 250,,,DNF,,\n"), "race")) == ["250"]
    assert len(score(HEADER + "1,250,,,DNF,,\n1,VB 250,,,DNF,,\n")) == 2


def test_one_number_in_two_fleets_is_two_boats(score):
    boats = score("fleet,sail,tcf,elapsed\nSmall,7,0.8,1:00:00\nLarge,7,1.1,1:00:00\n")
    assert {key: boat["results"][0]["corrected_s"] for key, boat in boats.items()} == {
        ("Small", "7"): 2880,
        ("Large", "7"): 3960,
    }


def test_dated_times_cross_a_clock_change(score):
    sheet = "sail,tcf,start,finish\nA,1,25-10-2025 22:00:00,26-10-2025 06:00:00\n"
    assert column(score(sheet), "corrected_s") == {"A": [9 * 3600]}
    assert column(score(sheet, "--time-zone", "UTC"), "corrected_s") == {"A": [8 * 3600]}


def test_a_time_of_day_typed_as_elapsed_and_an_unknown_column_get_warnings(run):
    status, out, err = run("score", "sail,tcf,elapsed,colour\nA,1,1:02:00,red\nB,1,19:57:06,blue\n")
    assert (status, "Net" in out) == (0, True)
    assert 'column "colour"' in err
    assert "row 3: She sailed 19:57:06 where the others suggest 1:02:00" in err


def test_the_calculating_commands_do_not_load_django(tmp_path):
    (tmp_path / "fleet.csv").write_text(FLEET, encoding="utf-8")
    program = (
        "import sys, handicap.cli.main as m; m.main(['rate', 'fleet.csv']); print('django' in sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert "1.039" in done.stdout
    assert done.stdout.split()[-1] == "False"


@pytest.mark.shared
@pytest.mark.parametrize(
    "check",
    [
        *("rule", "series", "sailwave", "paper", "orc", "advice", "scoring", "files", "formulas", "gaffers"),
        "systems",
        *("yachts", "hulls"),
    ],
)
def test_outside_data_comes_out_as_published(check):
    script = OUTSIDE / "check"
    if not script.exists():
        pytest.skip("the outside data in ../shared is absent")
    environment = clean_environment() | {"VOORGIFT": str(VOORGIFT)}
    done = subprocess.run([sys.executable, script, check], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_a_race_that_nobody_finished_counts_with_a_warning(run, score):
    sheet = "race,sail_number,place,status\n1,A,1,\n1,B,2,\n2,A,,DNF\n2,B,,RET\n"
    assert column(score(sheet), "points") == {"A": [1, 3], "B": [2, 3]}
    assert "No boat finished race 2" in run("score", sheet)[2]
    assert run("score", "sail_number,rating,elapsed,status\nA,1,1:00:00,DSQ\nB,1,,DNF\n")[2] == ""


@pytest.mark.parametrize(
    ("first", "second", "order"),
    [
        ("09-05-2026,14:00", "02-05-2026,14:00", ["2", "1"]),
        ("02-05-2026,14:00", "02-05-2026,11:00", ["2", "1"]),
        ("02-05-2026,14:00", "02-05-2026,", ["1", "2"]),
        (",14:00", ",11:00", ["1", "2"]),
    ],
)
def test_races_count_in_the_order_in_which_they_were_sailed(run, score, first, second, order):
    sheet = (
        f"date,start,race,sail_number,place\n{first},1,A,1\n{first},1,B,2\n{second},2,A,2\n{second},2,B,1\n"
    )
    boats = score(sheet)
    assert column(boats, "race")["A"] == order
    # Level on 3 points, so the winner of the last race is ahead (A8.2).
    assert boats["", "A"]["rank"] == (1 if order[-1] == "1" else 2)
    assert run("score", sheet)[2] == ""


def test_a_missing_date_that_hides_the_order_is_pointed_out(run):
    sheet = "date,race,sail_number,place\n09-05-2026,1,A,1\n02-05-2026,2,A,1\n,3,A,1\n"
    assert "Race 3 has no date" in run("score", sheet)[2]


def test_a_tie_through_rounding_is_pointed_out_but_a_true_tie_is_not(run):
    sheet = "sail_number,rating,elapsed\nA,0.8,1:00:02\nB,0.8,1:00:03\nC,1,1:00:00\nD,1,1:00:00\n"
    said = run("score", sheet)[2]
    assert "A / B tie in race 1 only through rounding. --time-decimals 1 parts them." in said
    assert said.count("Warning") == 1
    assert run("score", sheet, "--time-decimals", "1")[2] == ""


def test_a_time_adjustment_is_added_before_the_rating(run, score):
    sheet = "zeilnummer;rating;gezeilde tijd;tijd erbij of eraf\nA;0,9;1:00:00;2:00\nB;1;1:00:00;-300,0\n"
    # 3720 × 0.9 and 3300 × 1.
    assert column(score(sheet), "corrected_s") == {"B": [3300], "A": [3348]}
    assert "more time than she sailed" in run("score", sheet.replace("-300", "-3600"))[2]
