from decimal import Decimal
from pathlib import Path

import msgspec
import pytest
import yaml

from handicap.exact import trimmed
from handicap.scoring.codes import find_code
from handicap.scoring.model import Options, Race, Series
from handicap.scoring.series import score_series

# Every value is read as text, so that no figure passes through a float.
SCENARIOS = [
    scenario
    for path in sorted(Path(__file__).with_name("scenarios").glob("*.yaml"))
    for scenario in yaml.load(path.read_text(encoding="utf-8"), yaml.BaseLoader)
]
EXPECTATIONS = {"corrected", "places", "points", "standings"}


def series_of(scenario):
    races = []
    own_codes = {own["code"]: own for own in scenario.get("options", {}).get("own_codes", ())}
    for number, written in enumerate(scenario["races"], 1):
        finishes = {}
        for boat, given in written.items():
            if boat != "with":
                more = {} if isinstance(given, str) else dict(given)
                words = (more.pop("is") if more else given).split()
                elapsed_s = words.pop(0) if words[0].isdigit() else None
                own = own_codes.get(words[0]) if words else None
                words = [own.get("scores_as", "RDGa")] if own else words
                finishes[boat] = {
                    "elapsed_s": elapsed_s,
                    "rating": scenario.get("ratings", {}).get(boat, "1"),
                    "code": find_code(words[0]).value if words else None,
                    "points": words[1] if words[1:] else None,
                    "own_code": own,
                    "laps": more.pop("laps", None),
                    "carried": more.pop("carried", None),
                    "ruling": more or None,
                }
        fields = {"name": str(number), "finishes": finishes} | written.get("with", {})
        races.append(msgspec.convert(fields, Race, strict=False))
    entries = tuple(dict.fromkeys(boat for race in races for boat in race.finishes))
    options = msgspec.convert(scenario.get("options", {}), Options, strict=False)
    return Series(entries, tuple(races), options, frozenset(scenario.get("guests", ())))


def written(value):
    return "-" if value is None else str(trimmed(Decimal(value)))


@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda scenario: scenario["name"])
def test_scenario(scenario):
    assert scenario["rule"] and scenario["working"] and EXPECTATIONS & set(scenario)
    assert set(scenario) <= EXPECTATIONS | {
        "name",
        "rule",
        "working",
        "ratings",
        "options",
        "guests",
        "races",
    }
    score = score_series(series_of(scenario))
    discarded = {standing.entry: standing.discarded for standing in score.standings}
    for key, field in (("corrected", "corrected_s"), ("places", "place"), ("points", "points")):
        for boat, expected in scenario.get(key, {}).items():
            cells = [written(getattr(race.results[boat], field)) for race in score.races]
            for index in discarded.get(boat, ()) if key == "points" else ():
                cells[index] = f"({cells[index]})"
            assert " ".join(cells) == expected, f"{key} of {boat}"
    standings = [
        f"{s.rank} {s.entry} {written(s.net)} {s.tie_break.rule if s.tie_break else ''}".strip()
        for s in score.standings
    ]
    assert standings == scenario.get("standings", standings)
