"""A known series in random layouts, whole and damaged. VOORGIFT_LAYOUTS sets how many are tried."""

import json
import os
import re
from collections import Counter
from random import Random

from tests.layouts import OPTIONS, RIGHT, Layout

ROUNDS = int(os.environ.get("VOORGIFT_LAYOUTS", "100"))
# What a volunteer might mean, so that nothing can show it to be a slip.
VALID = {
    "sail": r"[^#]*\w[^#]*",
    "fleet": r"[^#]*",
    "race": r"[^#]*",
    "rating": r"\d*[,.]?\d*",
    "time": r"\d+ ?[:.,; u-] ?\d\d?m? ?[:.,; -]? ?\d\d?s?([,.]\d+)?|\d+([,.]\d+)?|(\d+(,\d+)? ?[ums] ?)+",
    "start": r"\d\d?[:.,; -]\d\d?([:.,; -]\d\d?)?",
    "part": r"\d\d?([,.]\d+)?",
    "code": "",
    "caption": r"|Klasse \w[\w -]*|(Wedstrijd )?\d+",
    "heading": r"R\d+",
}


def outcome(run, content):
    status, out, err = run("score", content, "--format", "json")
    boats = [boat for fleet in json.loads(out)["fleets"] for boat in fleet["boats"]] if out else []
    results = {b["sail_number"]: [(r["corrected_s"], r["points"]) for r in b["results"]] for b in boats}
    assert status in (0, 2)
    return results, set(err.splitlines())


def test_a_series_reads_back_equal_in_any_layout(run):
    seen = set()
    for seed in range(ROUNDS):
        layout = Layout(Random(seed))
        results, said = outcome(run, layout.saved(layout.sheets()))
        assert results == RIGHT, (seed, layout.of, said)
        seen |= layout.of.items()
    assert seen == {(name, option) for name, options in OPTIONS.items() for option in options}


def damaged(chance, text):
    at = chance.randrange(len(text) + 1)
    return chance.choice(
        [
            "",
            text[:at] + text[at + 1 :],
            text[:at] + chance.choice("xO0 7:,-?") + text[at:],
            f"{text} ({chance.choice(['oud', 'gecorrigeerd', 'DSQ', 'LOA', 'sec', 'zie protest'])})",
            chance.choice(["#REF!", "#N/B", "?", "-", "zie onder", "0"]),
        ]
    )


def test_damage_never_changes_a_result_without_a_message(run):
    kinds = Counter()
    for seed in range(ROUNDS):
        chance = Random(seed)
        layout = Layout(chance, file="csv", repeats=chance.choice(["written", "ditto", "once"]))
        layout.of |= {"file": "csv", "races": layout.of["races"].replace("sheets", "blocks")}
        sheets = layout.sheets()
        said_before = outcome(run, layout.saved(sheets))[1]
        for cell in chance.sample([cell for row in sheets["Blad1"] for cell in row if cell.text], 12):
            whole, cell.text = cell.text, damaged(chance, cell.text)
            results, said = outcome(run, layout.saved(sheets))
            is_valid = re.fullmatch(VALID.get(cell.kind, "(?!)"), cell.text) or (
                cell.kind in ("time", "part", "start") and cell.text.endswith("(DSQ)")
            )
            kind = (
                "same" if results == RIGHT else "said" if said - said_before else "valid" if is_valid else ""
            )
            assert kind, (seed, whole, cell, layout.saved(sheets).decode("cp1252"))
            kinds[kind] += 1
            cell.text = whole
    assert kinds["said"] > kinds["valid"] > 0, kinds
