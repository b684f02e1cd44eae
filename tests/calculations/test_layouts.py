"""Finish sheets as volunteers lay them out."""

from datetime import time, timedelta

import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

from tests.calculations.conftest import column
from tests.files import as_ods, as_xls
from tests.layouts import workbook

# V 1 sails 1:20:05 on 0.9, which is 4324.5. V 2 sails 1:10:00 on 1.
ONE_RACE = {"V 2": [4200], "V 1": [4325]}


@pytest.mark.parametrize(
    "sheet",
    [
        "Zeilnummer;TCF;Gezeilde tijd (seconden)|V 1;0,9;4805|V 2;1;4200",
        "Zeilnummer;TCF;Gezeilde tijd|;;[s]|V 1;0,9;4805|V 2;1;4200",
        "Zeilnummer;TCF;Gezeilde tijd (mm:ss)|V 1;0,9;80:05|V 2;1;70:00",
        "Zeilnummer;TCF;Gezeilde tijd|V 1;0,9;1u20m05s|V 2;1;70 min",
        "Zeilnummer;TCF;Gezeilde tijd|V 1;0,9;1:20:04,6|V 2;1;1:10:00,4",
        "Zeilnummer;TCF;uur;min;sec|V 1;0,9;1;20;5|V 2;1;1;10;0",
        "Zeilnummer;TCF;Start;Finish;sec|V 1;0,9;14:00;15:20;05|V 2;1;14:00;15:10;00",
        "Zeil;;Start;;;Finish;;|nummer;TCF;u;m;s;u;m;s|V 1;0,9;14;0;0;15;20;5|V 2;1;14;0;0;15;10;0",
        "Zeilnummer;TCF;Start;Eindtijd|V 1;0,9;14:00;15:20:05|V 2;1;idem;15:10:00",
        "Zeilnummer;Schipper;Plaats;TCC;Zeiltijd|V 1;A;Heeg;0,9;1:20:05|V 2;B;Urk;1;1:10:00",
        "Rank,Sail No,Boat,Hcap,Elapsed,Corrected,Points|1,V 2,B,1,1:10:00,1:10:00,1"
        "|2,V 1,A,0.9,1:20:05,1:12:05,2",
        "Zeilnummer;TCF;Zeiltijd (gecorrigeerd);Zeiltijd|V 1;0,9;1:12:05;1:20:05|V 2;1;1:10:00;1:10:00",
        "Start 14:00 uur|Zeilnummer;TCF;Finish|V 1;0,9;15:20:05*|V 2;1;15:10:00|Totaal 2|* na protest",
        "WV De Meeuw;;2-5-2026|Zeilnummer;TCF;Zeiltijd|V 1;0,9;1:20:05|V 2;1;1:10:00",
        "Race 3;;2 mei|Zeilnummer;TCF;Gez. tijd|V 1;0,9;1:20:05|V 2;1;1:10:00",
        "Start Groot 14:00|Zeilnummer;TCF;Finish|V 1;0,9;15:20:05|V 2;1;15:10:00",
        "Zeilnummer;Categorie;Schipper;Helm;TCF;Zeiltijd|V 1;Jeugd;A;B;0,9;1:20:05|V 2;Oud;C;D;1;1:10:00",
        "Start 14:00, tijdslimiet 17:00|Zeilnummer;TCF;Finish|V 1;0,9;15:20:05|V 2;1;15:10:00",
        "Class;Zeilnummer;TCF;Zeiltijd|Tjotter;V 1;0,9;1:20:05|Boeier;V 2;1;1:10:00",
    ],
)
def test_one_race_reads_the_same_in_every_layout(score, sheet):
    boats = score(sheet.replace("|", "\n"))
    assert column(boats, "corrected_s") == ONE_RACE
    assert column(boats, "points") == {"V 2": [1], "V 1": [2]}


@pytest.mark.parametrize(
    ("sheet", "said"),
    [
        ("Zeilnummer;TCF;Zeiltijd;Kleur|V 1;1;1:00:00;rood", 'column "Kleur": This column is unknown'),
        (
            "Zeilnummer;TCF;Zeiltijd;|V 1;1;1:00:00;te vroeg",
            'no heading and was ignored. It begins with "te vroeg"',
        ),
        ("Zeilnummer;TCF;Zeiltijd;Protest|V 1;1;1:00:00;DSQ door jury", "although it mentions DSQ"),
        (
            "Zeilnummer;TCF;Zeiltijd (tot boei 3)|V 1;1;1:00:00",
            '"tot boei 3" in this heading is not understood',
        ),
        ("Zeilnummer;TCF;Zeiltijd|V 1;1;1:00:00|* V 1 krijgt verhaal", '"* V 1 krijgt verhaal" was not used'),
        (
            "Alle tijden gecorrigeerd|Zeilnummer;TCF;Zeiltijd|V 1;1;1:00:00",
            '"Alle tijden gecorrigeerd" was not',
        ),
        ("Zeilnummer;TCF;Zeiltijd|V 1;1;58:12:07|V 2;1;59:40:31", "took about 58 hours"),
        ("Zeilnummer;TCF;Start;Finish|V 1;1;19:00;3:20:05|V 2;1;19:00;3:25:05", "on the next day"),
        ("Zeilnummer;TCF;Zeiltijd;Gecorrigeerd|V 1;0,9;1:00:00;1:06:40", "her time and rating give 0:54:00"),
        ("Plaats;Zeilnummer;TCF;Zeiltijd|2;V 1;1;1:00:00|1;V 2;1;1:10:00", "do not follow from the times"),
        ("Zeilnummer;R1;R2|V 1;1;|V 2;2;1", 'row 2, column "R2": This is empty, and is read as DNC'),
        ("Wedstrijd;Zeilnummer;Plaats|1;V 1;1|2;V 2;2|3;V 3;3", "Was the race number filled down"),
        ("Wedstrijd;Klasse;Zeilnummer;Plaats|1;A;V 1;1|2;A7;V 1;1", 'In row 2 she is in "A"'),
        ("Wedstrijd;Zeilnummer;Naam;Plaats|1;V 12;Aster;1|2;V 21;Aster;1", 'this name goes with "V 12"'),
        ("Zeilnummer;Plaats;Opmerking|V 1;1;protest volgt", 'The remark "protest volgt" changes no result'),
        ("Div;Zeilnummer;Plaats|A;V 1;1|B;V 2;1", "Each of these is a fleet with its own winner"),
        ("Klasse A|Zeilnummer;Plaats|V 1;1|Klasse B - baan 3|V 2;1", 'row 4: "baan 3" was not used'),
        ("Zeilnummer;TCF;uur;min;sec|V 1;1;1;5;0|V 2;1;;55;7", "An empty hour is read as none: 0:55:07"),
        ("Zeilnummer;R1 (14/12);R2 (11/1)|V 1;1;1", 'column "14/12 (B)": The year of this date is not clear'),
        ("Zomer 2024|Datum;Zeilnummer;Plaats|za 4 mei;V 1;1", '"za 4 mei" is read as 2024-05-04'),
    ],
)
def test_what_is_unused_or_implausible_is_said(run, sheet, said):
    status, _out, err = run("score", sheet.replace("|", "\n"))
    assert (status, said in err) == (0, True), err


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("Zeilnummer;TCF;Zeiltijd (gecorrigeerd)|V 1;0,9;1:20:05", "These times are corrected already"),
        ("Zeilnummer;TCF;Finish|V 1;0,9;15:20:05", "give one start for all boats. Use --start"),
        ("Zeilnummer;Faktor;Zeiltijd|V 1;0,9;1:20:05", 'Is it that? Use --column "Faktor=rating"'),
        ("Zeilnummer;TCF;Binnen om|V 1;0,9;15:20:05", '--column "Binnen om=finish"'),
        ("Zeilnummer;TCF;Zeiltijd|V 1;#N/B;1:20:05", "This cell holds the error #N/B"),
        ("Zeilnummer;TCF;Start;Finish|V 1;1;idem;15:20:05", "nothing above this ditto mark"),
        ("Zeilnummer;Plaats;Code|V 1;2 (DSQ);DNF", "two different codes"),
        ("Zeilnummer,Zeiltijd,TCF|V 1,1:20:05,0,9", "more cells than the header"),
        ("Avond;Zeilnummer;Plaats|1;V 1;1|2;V 1;1", "Does a column that was not read give the race: Avond?"),
        ("Naam;TCF;Zeiltijd|Aster;1;1:00:00", '--column "Naam=sail_number"'),
        ("Zeilnummer;Plaats;;Zeilnummer;Plaats|V 1;1;;V 3;2", "stand side by side"),
        ("Zeilnummer;TCF;Zeiltijd;Zeiltijd|V 1;1;1:00:00;1:10:00", "For two races"),
        ("Zeilnummer;TCF;Zeiltijd|V 1;1;3600", "minutes and seconds, or hours and minutes, or seconds"),
        ("Start 14:00 (uitgesteld naar 14:15)|Zeilnummer;TCF;Finish|V 1;1;15:00:00", '"start" is missing'),
        ("Start groot 14:00|Start klein 14:10|Zeilnummer;TCF;Finish|V 1;1;15:00:00", '"start" is missing'),
        ("Zeilnummer;TCF;Zeiltijd|V 1;1;n.g.", "not a time, nor a code such as DNF"),
        ("Datum;Zeilnummer;Plaats|14 dec;V 1;1|11 jan;V 1;1", '"14 dec" is not a date'),
    ],
)
def test_a_refusal_names_the_real_cause(run, sheet, cause):
    status, out, err = run("score", sheet.replace("|", "\n"))
    assert (status, out, cause in err) == (2, "", True), err


def test_an_ambiguous_time_is_asked_once_for_the_column(run, score):
    sheet = "Zeilnummer;TCF;Zeiltijd\nV 1;1;1:05\nV 2;1;1:10\nV 3;1;1:12\n"
    status, _out, err = run("score", sheet)
    assert (status, len(err.splitlines())) == (2, 1)
    assert column(score(sheet, "--column", "Zeiltijd=elapsed (hh:mm)"), "corrected_s")["V 3"] == [4320]
    assert column(score(sheet, "--column", "Zeiltijd=elapsed (mm:ss)"), "corrected_s")["V 3"] == [72]
    assert column(score("sail,tcf,elapsed\nA,1,58:12\nB,1,1:02:10"), "corrected_s") == {
        "A": [3492],
        "B": [3730],
    }


def test_columns_and_a_start_can_be_given(run, score):
    sheet, chosen = "Nr;Faktor;Binnen om\nV 1;0,9;15:20:05\nV 2;1;15:10:00", ["--start", "14:00"]
    for pair in ("Nr=sail_number", "faktor=rating", "Binnen om=finishtijd"):
        chosen += ["--column", pair]
    assert column(score(sheet, *chosen), "corrected_s") == ONE_RACE
    assert 'no column is called "Tijd"' in run("score", sheet, *chosen, "--column", "Tijd=ignore")[2]
    assert '"colour" is not the name of a column' in run("score", sheet, "--column", "Nr=colour")[2]


@pytest.mark.parametrize(
    "sheet",
    [
        "Zeilnummer;TCF;W1 (10/5);W2 (3/5)|Start;;14:00;14:30|V 1;1;15:00:00;15:20:00",
        "W1 (10/5);W2 (3/5);Zeilnummer;TCF;Naam|14:00;14:30;Start;;wind ZW|15:00:00;15:20:00;V 1;1;Start",
        "Start 10:00|Sail;TCF;R1;R2|Datum;;10-5-2026;3-5-2026|V 1;1;15:00:00;15:20:00|Start;;14:00;14:30",
        "Starttijd;;14:00:00;14:30:00|Sail;TCF;Race 1 10 mei 2026;Race 2 3 mei 2026|V 1;1;15:00:00;15:20:00",
    ],
)
def test_each_column_has_the_start_and_day_of_its_own_race(score, sheet):
    boats = score(sheet.replace("|", "\n"))
    assert (column(boats, "race"), column(boats, "corrected_s")) == (
        {"V 1": ["2", "1"]},
        {"V 1": [3000, 3600]},
    )


def test_times_beside_places_are_scored_with_the_ratings_of_a_fleet_file(score, tmp_path):
    (fleet := tmp_path / "fleet.csv").write_text("sail,tcf\nV 1,0.9\nV 2,1\n")
    sheet = "Plaats;Zeilnummer;Tijd\n1;V 2;1:10:00\n2;V 1;1:20:05\n"
    assert column(score(sheet, "--fleet", str(fleet)), "corrected_s") == ONE_RACE


def test_a_table_of_standings_is_scored_on_its_races(score):
    boats = score(
        "Plaats;Zeilnummer;R1;R2;R3;Netto\n1;V 1;(2);1;1;2\n2;V 2;1;2;(3 DNF);3\n", "--discards", "1"
    )
    assert column(boats, "points") == {"V 1": [2, 1, 1], "V 2": [1, 2, 3]}


def test_one_day_in_several_spellings_is_one_race(score):
    days = ["2-5-2026", "02/05/2026", "2026-05-02", "2 mei 2026", "za 2-5-26", "2 mei", "2/5"]
    sheet = "Datum;Zeilnummer;Plaats\n" + "".join(f"{day};V {n};{n}\n" for n, day in enumerate(days, 1))
    assert list(column(score(sheet), "points").values()) == [[n] for n in range(1, 8)]


def test_a_date_that_is_shown_as_a_number_is_that_day(score):
    # 1 January 2026 is day 46023, and 2 May is 121 days later.
    boats = score("Datum;Zeilnummer;Plaats\n46144;V 1;1\n2-5-2026;V 2;2\n2-5-2026;V 3;Duty\n")
    assert column(boats, "status") == {"V 1": [None], "V 2": [None], "V 3": ["OOD"]}


HEADER = ["Zeilnummer", "TCF", "Start", "Finish"]
ROWS = [HEADER, ["V 1", 0.9, time(14), time(15, 20, 5)], ["V 2", 1, time(14), time(15, 10)]]


def test_a_sheet_per_race_is_read_whole_and_other_sheets_are_named(run, score):
    later = [HEADER, ["V 1", 0.9, time(11), time(12)], ["V 2", 1, time(11), "DNF"]]
    standings = [["Zeilnummer", "R1", "R2"], ["V 1", 2, 1], ["V 2", 1, 3]]
    content = workbook({"Klassement": standings, "Race 2": later, "Race 1": ROWS})
    assert column(score(content), "corrected_s") == {"V 1": [4325, 3240], "V 2": [4200, None]}
    assert 'sheet "Klassement": This sheet was not read' in run("score", content)[2]
    assert column(score(content, "--sheet", "Race 1"), "corrected_s") == ONE_RACE


def test_hidden_rows_and_sheets_are_left_out_and_named(run, score):
    def hide(book):
        book["Race 1"].row_dimensions[4].hidden = True
        book["Race 2"].sheet_state = "hidden"

    content = workbook({"Race 1": [*ROWS, ["V 3", 1, time(14), time(15)]], "Race 2": ROWS}, hide)
    assert column(score(content), "corrected_s") == ONE_RACE
    said = run("score", content)[2]
    assert "row 4: This row is hidden" in said
    assert 'sheet "Race 2": This sheet is hidden' in said
    assert column(score(content, "--hidden-rows"), "corrected_s")["V 3"] == [3600]


@pytest.mark.parametrize("saved", [as_xls, as_ods])
def test_older_and_open_workbooks_show_their_hidden_rows_and_errors_too(run, score, saved):
    content = saved([*ROWS, ["V 3", 1, time(14), time(15)]], hidden_row=4)
    assert column(score(content), "corrected_s") == ONE_RACE
    assert "row 4: This row is hidden" in run("score", content)[2]
    said = run("score", saved([*ROWS, ["V 3", "#REF!", time(14), time(15)]]))[2]
    assert 'row 4, column "TCF": This cell holds the error #REF!' in said


def test_a_line_through_a_cell_and_a_comment_on_it_are_shown_and_decide_nothing(run, score):
    def mark(book):
        book["Blad1"]["A3"].font = Font(strike=True)
        book["Blad1"]["D3"].comment = Comment("te vroeg", "")

    commented = workbook({"Blad1": ROWS}, mark), as_ods(ROWS, struck_row=3, comment="te vroeg")
    for content in (*commented, as_xls(ROWS, struck_row=3)):
        assert column(score(content), "corrected_s") == ONE_RACE
        said = run("score", content)[2]
        assert 'row 3: "V 2" is struck through' in said
        assert ('row 3: The remark "te vroeg" changes no result' in said) == (content in commented)


def test_a_code_among_the_remarks_counts(run, score):
    sheet = "Zeilnummer;Plaats;Opmerking\nV 1;1;te vroeg gestart\nV 2;2;mooie start\nV 3;3;DSQ\n"
    assert column(score(sheet), "status") == {"V 1": ["OCS"], "V 2": [None], "V 3": ["DSQ"]}
    assert '"te vroeg gestart" is read as OCS' in run("score", sheet)[2]


def test_a_boat_that_is_called_like_a_heading_is_no_header(score):
    sheet = "Zeilnummer;Naam;TCF;Zeiltijd\nV 1;Aster;1;1:00:00\nBoot;Zeil;1;1:10:00\nV 3;Ree;1;1:20:00\n"
    assert column(score(sheet), "points") == {"V 1": [1], "Boot": [2], "V 3": [3]}


def test_a_heat_that_returns_every_day_is_not_the_race(score):
    sheet = "Datum;Heat;Zeilnummer;Plaats\n2-5-26;1;V 1;1\n2-5-26;1;V 2;2\n9-5-26;1;V 2;1\n9-5-26;1;V 1;2\n"
    assert column(score(sheet), "points") == {"V 1": [1, 2], "V 2": [2, 1]}


def test_a_failed_formula_beside_a_code_does_no_harm(score):
    rows = [
        ["Zeilnummer", "TCF", "Zeiltijd", "Code"],
        ["V 1", 1, timedelta(hours=1)],
        ["V 2", 1, "#VALUE!", "DNF"],
    ]
    assert column(score(workbook({"Blad1": rows})), "points") == {"V 1": [1], "V 2": [3]}


def test_too_many_results_are_refused_with_the_likely_cause(run):
    sheet = "race,sail,place\n" + "".join(f"{n},V {n},1\n" for n in range(1, 709))
    assert "708 boats times 708 races is more than the limit of 500000" in run("score", sheet)[2]


def test_repeated_warnings_are_grouped_and_counted(run):
    sheet = "sail,tcf,start,finish\n" + "".join(f"V {n},1,14:00,15:{n % 60:02}\n" for n in range(300))
    lines = run("score", sheet)[2].splitlines()
    assert len(lines) <= 50
    assert "has no seconds. More like it: 299 (at 3, 4, 5, 6, 7, …)" in lines[0]


def test_rows_of_starts_count_towards_the_limit_on_cells(run):
    sheet = "sail,R1\n" + "Start,14:00\n" * 5000 + "".join(f"V {n},15:00:00\n" for n in range(5000))
    assert "rows times columns is at most 20000000" in run("score", sheet)[2]
