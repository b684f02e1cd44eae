"""A rule as a file, and a fleet file under it. Expected values are by hand."""

import json
import random
from decimal import Decimal

import pytest

from handicap.cli.main import main
from handicap.messages import InputError
from handicap.rule.formulas.faults import doubts_of
from handicap.rule.formulas.file import SHIPPED, read_rule, shipped_rule, written_rule
from handicap.rule.formulas.working import check_samples, sample_fault, work_out
from tests import ROOT
from tests.rules import CLASS_RULE

RULE = read_rule(CLASS_RULE.encode())


def changed(old, new):
    assert old in CLASS_RULE
    return CLASS_RULE.replace(old, new, 1)


@pytest.fixture
def rate(tmp_path, capsys):
    def run(fleet, rule=CLASS_RULE):
        (tmp_path / "fleet.csv").write_text(fleet, encoding="utf-8")
        (tmp_path / "rule.toml").write_text(rule, encoding="utf-8")
        name = str(tmp_path / "rule.toml") if "\n" in rule else rule
        status = main(["rate", str(tmp_path / "fleet.csv"), "--rule", name, "--format", "json"])
        out, said = capsys.readouterr()
        return None if status else json.loads(out)["boats"], said

    return run


def test_the_working_has_every_input_step_and_band():
    working = work_out(RULE, {"length_m": "9", "sail_area_m2": "49", "kluiver_m2": "20", "bottom": "Plat"})
    assert working.inputs == {"length_m": "9", "sail_area_m2": "49", "kluiver_m2": "20", "bottom": "flat"}
    assert working.steps == {"sail": 64, "rated": 9, "tcf": Decimal("0.7")}
    assert [str(each) for each in (working.tcf, *working.bands.values())] == ["0.700", "0.720", "0.665"]


def test_a_step_is_shown_with_enough_decimals_to_round_to_the_factor():
    working = work_out(read_rule(b'[steps]\ntcf = "0.87249999"'), {})
    assert (str(working.steps["tcf"]), str(working.tcf)) == ("0.87249999", "0.872")


@pytest.mark.parametrize("rule", [RULE, *map(shipped_rule, SHIPPED)], ids=lambda rule: rule.name)
def test_a_rule_holds_its_samples_and_reads_back_from_its_own_file(rule):
    assert [sample_fault(rule, sample) for sample in rule.samples] == [None]
    assert doubts_of(rule) == {}
    assert read_rule(written_rule(rule).encode()) == rule


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_notepad_reads_like_a_clean_one(encoding):
    assert read_rule(CLASS_RULE.replace("\n", "\r\n").encode(encoding)) == RULE


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("bottom * length_m", "bottom * lenght_m", 'Step "rated": "lenght_m" is not .* Is "length_m" meant'),
        ("sail_area_m2 + 0.75", "zeiloppervlak + 0.75", 'Is "sail_area_m2" meant'),
        ("0.75 * kluiver_m2", "rated", 'Step "sail": "rated" is not worked out yet'),
        ("0.4 + 0.1", "0,4 + 0.1", 'Step "tcf": Write "0,4" with a point'),
        ("rated = ", "bottom = ", 'Step "bottom": The name "bottom" is taken'),
        ("kluiver_m2 = {", "LENGTH_M = {", 'Input "LENGTH_M": The name "LENGTH_M" is taken'),
        ("default = 0", "defualt = 0", 'Input "kluiver_m2": "defualt" has no meaning'),
        ('default = "round"', 'default = "oval"', '"oval" is not one of: round, flat'),
        ("min = 2,", "min = 50,", "minimum is above the maximum"),
        ("min = 2,", "min = nan,", "at most fifteen digits"),
        ("min = 2,", "min = 1e999999999,", "at most fifteen digits"),
        ("min = 2,", 'min = "two",', '"min" is missing or of the wrong kind'),
        ("min = 2,", "min = 2,5,", "Line 6 is not TOML"),
        ("decimals = 3", "decimals = 7", "0 to 6 decimals"),
        ("[steps]", "[step]", '"step" has no meaning'),
        ("strong =", "gale =", "light, medium and strong"),
        ("{ length_m = 9,", "{ beam_m = 9,", 'Sample boat "Nine metres": "beam_m" is not an input'),
        ("factor = 1.000", "factor = 1.001", "1.001 is expected, but the rule gives 1.000"),
        ("light = 1.020", "light = 1.030", "1.030 is expected, but the rule gives 1.020"),
        ("decimals = 3", "a" + ".a" * 20_000 + " = 1", "not a rule's file"),
        ("decimals = 3", "a = " + "[" * 20_000, "not a rule's file"),
        ("decimals = 3", "#" * 200_000, "at most 200 kB"),
    ],
    ids=lambda text: text[:20],
)
def test_a_fault_is_refused_with_its_place(old, new, cause):
    with pytest.raises(InputError, match=cause):
        check_samples(read_rule(changed(old, new).encode()))


def test_a_band_that_is_only_a_number_is_queried():
    doubts = doubts_of(read_rule(changed('"tcf * 0.95"', '"0.95"').encode()))
    assert "the same for every boat" in str(doubts["bands", 1])


def test_a_damaged_file_gives_a_rule_or_a_refusal():
    chance, read = random.Random(1988), 0
    parts = ["", "0", "true", "[]", "{}", '""', "-1", "inf", "1979-05-27", '"x"', "[1]", "{ a = 1 }", "\0"]
    words = CLASS_RULE.replace(",", " ,").replace("\n", " \n").split(" ")
    for _ in range(1500):
        damaged = list(words)
        damaged[chance.randrange(len(words))] = chance.choice(parts)
        try:
            rule = read_rule(" ".join(damaged).encode())
        except InputError:
            continue
        assert read_rule(written_rule(rule).encode()).steps == rule.steps
        read += 1
    assert read > 50


@pytest.mark.parametrize(
    "fleet",
    [
        "sail_number,length_m,sail_area_m2\nV 1,9,64",
        "Zeilnummer;Waterlijn;Zeiloppervlak;Kluiver;Bottom\nV 1;9,00 m;64 m²;-;ROUND",
        "zeilnr;Waterlijn (cm);Z\nV 1;900;64",
    ],
)
def test_columns_go_by_name_label_or_synonym_and_in_any_unit(rate, fleet):
    boat = {"sail_number": "V 1", "name": "", "tcf": 1, "light": 1.02, "strong": 0.95, "warnings": []}
    assert rate(fleet) == ([boat], "")


def test_a_misspelt_column_does_not_take_its_default_in_silence(rate):
    _boats, said = rate("sail_number,length_m,sail_area_m2,kluiever\nV 1,9,49,20")
    assert "No column was found for kluiver_m2, bottom, so the rule's default counts" in said


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("900,64,round", 'row 2, column "length_m": Waterline is 900, but the rule takes at most 40'),
        ("9,,round", 'row 2, column "sail_area_m2": Sail area is not given'),
        ("9,64,oval", 'row 2, column "bottom": "oval" is not one of: round, flat'),
    ],
)
def test_a_bad_cell_is_refused_with_its_row_and_column(rate, row, cause):
    boats, said = rate(f"sail_number,length_m,sail_area_m2,bottom\nV 1,{row}")
    assert boats is None and cause in said


def test_a_step_that_fails_for_one_boat_names_both(rate):
    rule = '[inputs]\nL = {}\n[steps]\nratio = "9 / L"'
    assert 'row 3: Step "ratio": This divides by zero' in rate("sail_number,L\nV 1,9\nV 2,0", rule)[1]


def test_the_shipped_rules_go_by_name(rate):
    fleet = "sail_number,type,length_m,beam_m,sail_area_m2\nS 4,boeier,8.5,3.5,55"
    # Section 14 sets the old rule's constant so that the standard ship of 8.5 m rates about 1.
    assert [rate(fleet, name)[0][0]["tcf"] for name in ("vreedenburgh", "before-1963")] == [1.004, 1.001]
    assert "nor one of: vreedenburgh, oga, before-1963" in rate(fleet, "tvf")[1]


def test_a_schooners_foresail_counts_like_a_main_and_a_second_topsail_like_the_first():
    def area(**sails):
        hull = {"rig": "schooner", "propeller": "none", "beam_m": "3"}
        return work_out(shipped_rule("oga"), hull | sails).steps["S"] * Decimal("0.3048") ** 2

    # 3 × 4 / 2 + 2 × 5 / 2, and 4 × 3 / 2.
    assert round(area(foresail_foot_m="3", foresail_luff_m="4", foresail_head_m="2"), 4) == 11
    assert round(area(second_topsail_luff_m="4", second_topsail_perpendicular_m="3"), 4) == 6


def test_the_rule_in_the_manual_holds_its_sample():
    page = (ROOT / "docs/formulas.md").read_text(encoding="utf-8")
    rule = read_rule(page.partition("```toml")[2].partition("```")[0].encode())
    assert [sample_fault(rule, sample) for sample in rule.samples] == [None]
