"""To hunt for faults, VOORGIFT_RACE_DAYS=300 plays that many runs without the seed."""

import os
from collections import Counter

from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis.stateful import run_state_machine_as_test
from hypothesis.strategies._internal.featureflags import FeatureFlags

from tests.races.race_days.desk import Desk
from tests.races.race_days.machine import RaceDays
from tests.races.race_days.reach import WANTED

SEEDS, RUNS, STEPS = range(5, 11), 6, 35
UNSEEDED_RUNS = int(os.environ.get("VOORGIFT_RACE_DAYS", "0"))


def test_race_days_in_any_order_end_in_the_right_results(admin, client, monkeypatch):
    # Hypothesis leaves a random share of the rules out of each run. That pays only over hundreds of runs.
    monkeypatch.setattr(FeatureFlags, "is_enabled", lambda _flags, _rule: True)
    desk, tally = Desk(admin, client), Counter()
    devices = desk.device("ONE"), desk.device("TWO")

    def play(runs, seeded_with):
        def race_days():
            return RaceDays(desk, devices, tally)

        run_state_machine_as_test(
            race_days if seeded_with is None else seed(seeded_with)(race_days),
            settings=settings(
                max_examples=runs,
                stateful_step_count=STEPS,
                derandomize=seeded_with is not None,
                phases=[Phase.generate],  # shrinking would take many minutes
                suppress_health_check=list(HealthCheck),
            ),
        )

    if UNSEEDED_RUNS:
        play(UNSEEDED_RUNS, None)
    # Any change to the steps deals other runs, so it plays on until every wanted state has been met.
    for number in SEEDS:
        if WANTED - tally.keys():
            play(RUNS, number)
    print(*(f"{count:5} {state}" for state, count in tally.most_common()), sep="\n")
    assert WANTED - tally.keys() == set()
