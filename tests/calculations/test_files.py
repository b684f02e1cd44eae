"""Files as people save them, through the command line."""

import io
import zipfile
from contextlib import suppress
from datetime import time

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from handicap.sheets.columns import FINISH_COLUMNS
from handicap.sheets.finishes import SheetSettings, read_finishes
from handicap.sheets.problems import SheetError
from handicap.sheets.reader import read_table
from tests.calculations.conftest import column
from tests.files import FINISH_FORMS, FLEET, FLEET_FORMS, as_text, as_xlsx


@pytest.mark.parametrize("form", FLEET_FORMS)
def test_a_fleet_reads_the_same_however_it_was_saved(run, form):
    status, out, err = run("rate", FLEET_FORMS[form], "--format", "csv")
    assert (status, out.splitlines()[1:]) == (
        0,
        ['SE 1,"Eb, Vloed",schouw,0.891', "207,Skûtsje,skûtsje,1.039"],
    )
    assert err.partition("input.csv")[2] == ("notes" in form) * ', sheet "Blad1": This sheet was not read.\n'


@pytest.mark.parametrize("form", FINISH_FORMS)
def test_a_finish_sheet_reads_the_same_however_it_was_saved(score, form):
    # 7199 × 0.891 = 6414.3, 90007 × 0.891 = 80196.2 and 7801 × 1.039 = 8105.2.
    assert column(score(FINISH_FORMS[form]), "corrected_s") == {"SE 1": [6414, 80196], "207": [8105, None]}


def test_lengths_follow_the_unit_in_their_heading(run):
    sheet = "zeilnummer;type;Lengte (cm);B in mm;Z;kajuit;schroef\nA;boeier;850;3500;55;ja;geen\n"
    assert "1.004" in run("rate", sheet)[1]
    # 27.8871 × 0.3048 = 8.5000.
    _status, out, err = run("rate", sheet.replace("(cm)", "(ft)").replace("850", "27,8871"))
    assert ("1.004" in out, "English feet" in err) == (True, True)
    assert "not in voet" in run("rate", sheet.replace("(cm)", "(voet)"))[2]  # each town had its own


@pytest.mark.parametrize(
    ("cell", "outcome"),
    [
        (0.638888888889, 4800),
        (152000, 4800),
        (time(15, 19, 59, 999_000), 4800),
        (15.2, "may be a time that lost a zero"),
    ],
)
def test_what_excel_makes_of_a_time(run, cell, outcome):
    status, out, err = run(
        "score", as_xlsx([["sail", "tcf", "start", "finish"], ["A", 1, time(14), cell]]), "--format", "json"
    )
    assert f'"corrected_s": {outcome}' in out if status == 0 else outcome in err


def test_sheets_with_other_boats_are_all_read_and_those_with_the_same_must_be_chosen_between(run):
    assert run("rate", as_xlsx(FLEET[:2], FLEET[::2]))[1:] == run("rate", as_xlsx(FLEET))[1:]
    workbook = as_xlsx(FLEET[:2], FLEET)
    assert "Several sheets could be meant: Blad1, Blad2" in run("rate", workbook)[2]
    assert "1.039" in run("rate", workbook, "--sheet", "Blad2")[1]
    assert "Choose one of these sheets" in run("rate", workbook, "--sheet", "Blad3")[2]


def test_places_alone_score_a_race_but_not_beside_times(score, run):
    assert column(score("sail,place\nA,2\nB,1\nC,DNF\n"), "points") == {"B": [1], "A": [2], "C": [4]}
    assert "a place alone is not enough" in run("score", "sail,place,tcf,elapsed\nA,2,,\nB,1,1,1:00:00\n")[2]


def test_a_score_is_not_mistaken_for_a_penalty(run, score):
    sheet = "sail,tcf,elapsed,status,points{}\nA,1,1:00:00,SCP,1.6\nB,1,1:01:00,,2\n"
    assert "her score or her penalty" in run("score", sheet.format(""))[2]
    assert column(score(sheet.format(",stated_points")), "points")["A"] == [1.6]  # 1 + 20% of 3


def workbook_with(cell):
    workbook = openpyxl.Workbook()
    workbook.active["A1"] = workbook.active[cell] = "sail"
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def packed(megabytes):
    content = io.BytesIO()
    with (
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("sheet.xml", "w") as part,
    ):
        for _ in range(megabytes):
            part.write(bytes(1024**2))
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: b"a" * (50 * 1024**2 + 1), "larger than 50 MB"),
        (lambda: as_text(FLEET) + b"\n" * 200_000, "more than 200000 rows"),
        (lambda: b"a," * 501, "more than 500 columns"),
        (lambda: workbook_with("A200001"), "more than 200000 rows"),
        (lambda: workbook_with("SG1"), "more than 500 columns"),
        (lambda: workbook_with("XFD1048576"), "stray cell far outside"),
        (lambda: packed(251), "larger than 250 MB"),
        (lambda: packed(1), "cannot be read"),
        (lambda: as_xlsx(FLEET)[:-200], "cannot be read"),
    ],
)
def test_a_file_past_a_limit_or_damaged_is_refused_with_the_reason(run, content, cause):
    status, _out, err = run("rate", content())
    assert (status, cause in err) == (2, True), err


CELLS = st.sampled_from(
    ["", "1", "A", "0,8", "14:00", "15:00:00", "1:05", "DNF", "RDG", "SCP", "1-6-25", '"', "é", "-1"]
)


@given(st.lists(st.lists(CELLS, max_size=9), max_size=4))
def test_any_finish_sheet_is_scored_or_refused_with_a_reason(rows):
    text = "\n".join(["sail;race;rating;start;finish;status;points;date;elapsed", *map(";".join, rows)])
    with suppress(SheetError):
        assert read_finishes(read_table(text.encode(), FINISH_COLUMNS), SheetSettings()).fleets
