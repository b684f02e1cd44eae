from pathlib import Path

import msgspec
import pytest
import yaml

from handicap.scoring.championship import Rules, Stage, score_championship
from tests.calculations.test_scenarios import written

SCENARIOS = yaml.load(
    (Path(__file__).parent / "scenarios/championships/options.yaml").read_text(encoding="utf-8"),
    yaml.BaseLoader,
)


def stage_of(given):
    boats = {boat: placing for boat, placing in given.items() if boat != "with"}
    fields = dict(given.get("with", {}))
    usual = {"entries": fields.pop("entries", len(boats)), "races": fields.pop("races", 1)}
    placings = {
        boat: usual | ({"place": each, "points": each} if isinstance(each, str) else each)
        for boat, each in boats.items()
    }
    return msgspec.convert({"placings": placings} | fields, Stage, strict=False)


@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda scenario: scenario["name"])
def test_scenario(scenario):
    assert scenario["working"] and {"points", "standings"} & set(scenario)
    assert set(scenario) <= {"name", "working", "rules", "stages", "points", "standings"}
    stages = list(map(stage_of, scenario["stages"]))
    boats = list(dict.fromkeys(boat for stage in stages for boat in stage.placings))
    score = score_championship(boats, stages, msgspec.convert(scenario.get("rules", {}), Rules, strict=False))
    discarded = {standing.entry: standing.discarded for standing in score.standings}
    for boat, expected in scenario.get("points", {}).items():
        cells = [written(race.results[boat].points) for race in score.races]
        assert " ".join(f"({c})" if i in discarded[boat] else c for i, c in enumerate(cells)) == expected, (
            boat
        )
    standings = [
        f"{written(s.shown_rank)} {s.entry} {written(s.net)} {getattr(s.tie_break, 'rule', '')}".strip()
        for s in score.standings
    ]
    assert standings == scenario.get("standings", standings)
