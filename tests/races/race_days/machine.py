"""A run: some races as planned, then steps in any order, each followed by the checks."""

from copy import deepcopy

from django.db import transaction
from hypothesis import strategies as st
from hypothesis.stateful import initialize, invariant, rule

from handicap.club.saving.audit import last_change
from tests.races.race_days import invariants, plan
from tests.races.race_days.at_the_desk import AtTheDesk
from tests.races.race_days.at_the_line import AtTheLine
from tests.races.race_days.committee import Committee
from tests.races.race_days.plan import FLEETS, HOUR, RACES
from tests.races.race_days.public_views import Visitor
from tests.races.race_days.reach import states_of
from tests.races.race_days.steps import DATA, PHONE, RESTART_AFTER, one_of


class RaceDays(AtTheLine, AtTheDesk):
    def __init__(self, desk, devices, tally):
        self.tally, self.reached, self.checked = tally, set(), None
        super().__init__(Committee(desk, self.reached), deepcopy(devices))
        self.visitor, self.savepoint = Visitor(desk), transaction.savepoint()

    def teardown(self):
        try:
            if self.checked == self._version():  # else a step has failed, and that is the one to report
                invariants.paper_and_screen_agree(self.model, self.visitor)
                invariants.every_version_stands(self.model, self.visitor)
        finally:
            transaction.savepoint_rollback(self.savepoint)
        self.tally.update(self.reached | {"runs"})

    def _version(self):
        """Of the club's records and of the model. A tap in an outbox changes neither."""
        return last_change(), repr(self.model)

    @initialize(data=DATA, sailed=one_of((1, 0, 1, 2)), put_off=one_of((None, *FLEETS)))
    def earlier_races(self, data, sailed, put_off):
        if put_off:  # that fleet sails race 1 after race 2
            start = self.model.starts[1, put_off]
            self.committee.set_start(start, start.at + 2 * HOUR)
        for race in RACES[:sailed]:
            for fleet in FLEETS:
                self._sail(data, self.model.starts[race, fleet], self.devices[0], "good")
            self.committee.publish([(race, fleet) for fleet in FLEETS])
        self.key = data.draw(one_of(plan.STARTS), "start")

    @rule(data=DATA, phone=PHONE, publishes=st.booleans())
    def see_a_start_through(self, data, phone, publishes):
        start, device = self._start(data), self.devices[phone]
        self._send(device, start.race)
        if start.state != "set":
            self.committee.resail(start, start.at + RESTART_AFTER)
        self._sail(data, start, device, "good")
        self._settle(data, device, "good")
        if publishes:
            self.committee.publish([self.key])
        else:
            self.committee.close(start)

    @invariant()
    def all_is_well(self):
        self.tally["steps"] += 1
        checked, self.checked = self.checked, None
        invariants.no_acknowledged_time_is_lost(self.model, self.log)
        if self._version() != checked:
            for race in (race for race in RACES if self.model.records[race]):
                invariants.nothing_void_scores(self.model, self.visitor, race)
            invariants.final_races_are_as_published(self.model, self.visitor)
            invariants.standings_are_the_scorers(self.model, self.visitor)
            self.reached.update(states_of(self.model))
        self.checked = self._version()
