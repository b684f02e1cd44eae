"""What the steps have in common."""

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine

from tests.races.race_days import plan
from tests.races.race_days.plan import DAY, HOUR, MINUTE

one_of = st.sampled_from
DATA, PHONE = st.data(), one_of((0, 1))
RESAIL_AFTER = one_of((2 * HOUR, DAY, 40 * MINUTE))
RESTART_AFTER = 7 * MINUTE


class Steps(RuleBasedStateMachine):
    def __init__(self, committee, devices):
        super().__init__()
        self.committee, self.model, self.log = committee, committee.model, committee.log
        self.devices, self.key = devices, plan.STARTS[0]

    def _start(self, data):
        """Mostly the start of the step before, so that mishaps pile up."""
        self.key = data.draw(one_of([self.key] * 9 + plan.STARTS), "start")
        return self.model.starts[self.key]

    def _boat(self, data, boats):
        return data.draw(one_of(boats), "boat") if boats else None
