"""Does each thing twice: to the product, and to the model. A refusal needs a ground in the model."""

from copy import deepcopy
from dataclasses import replace

from handicap.messages import InputError
from tests.races.race_days.model import Model
from tests.races.race_days.plan import FLEETS
from tests.races.race_days.tap_log import TapLog


class Committee:
    def __init__(self, desk, reached):
        self.desk, self.reached, self.model = desk, reached, Model()
        self.log = TapLog(self.model, reached)

    def sync(self, device, race, hears_the_reply=True):
        for tap, refusal in device.sync(self.desk.client, race, hears_the_reply):
            if refusal is None:
                self.log.receive(tap)
            else:
                assert self._may_be_refused(tap), refusal

    def _may_be_refused(self, tap):
        """Only a decision: one that would leave a finish before the start, or seconds without a time."""
        target = tap.target
        if tap.kind == "accept" and target.time:
            start = self.log.start_of(target)
            return (
                not self.model.can_start_at(start, target.time) if target.signal else target.time <= start.at
            )
        if tap.kind not in ("undo", "name"):
            return False
        record = self.model.record(target.race, target.boat)
        return bool(record.redress_s) or any(unit == "seconds" for unit, _amount in record.penalties)

    def call_off(self, start, state):
        self.desk.set_start(start.race, start.fleet, start.at, state)
        start.state = state

    def set_start(self, start, at):
        refusal = _refusal(self.desk.set_start, start.race, start.fleet, at, "set")
        assert bool(refusal) != self.model.can_start_at(start, at), refusal
        if not refusal:
            self.log.set_start(start, at)

    def resail(self, start, at):
        self.desk.resail(start.race, start.fleet, at)
        start.state = "abandoned" if start.state == "set" else start.state
        self.log.set_start(start, at)

    def enter(self, boat, fleet):
        self.desk.enter(boat, fleet)
        self.model.enter(boat, fleet)

    def withdraw(self, boat, from_race):
        self.desk.withdraw(boat, from_race)
        self.model.change_entry(boat, replace(self.model.entries[boat], withdrawn_from=from_race))

    def change_fleet(self, boat, from_race):
        entry = self.model.entries[boat]
        other = next(fleet for fleet in FLEETS if fleet != entry.fleets[max(entry.fleets)])
        moved = {race: other for race in entry.fleets if race >= from_race}
        if refusal := _refusal(self.desk.change_fleet, boat, other, from_race):
            times = (
                (self.model.record(race, boat).time, self.model.starts[race, other].at) for race in moved
            )
            assert any(time and time <= at for time, at in times), refusal
        else:
            self.model.change_entry(boat, replace(entry, fleets=entry.fleets | moved))

    def record(self, race, boat, record):
        self.desk.record(race, boat, record)
        self.model.write(race, boat, record)

    def close(self, start):
        self.desk.close(start.race, start.fleet)
        self.model.close(start)

    def publish(self, keys):
        self._publish(keys, _refusal(self.desk.publish, keys), lambda model: None)

    def correct(self, race, boat, record):
        refusal = _refusal(self.desk.correct, race, boat, record)
        self._publish([], refusal, lambda model: model.write(race, boat, record))

    def _publish(self, keys, refusal, decide):
        model = self.model
        at_stake = [start for key, start in model.starts.items() if key in keys or start.is_final]
        taps_wait = any(self.log.start_of(tap) in at_stake for tap in self.log.waiting())
        taps_wait |= any(tap.race == start.race for tap in self.log.unnamed() for start in at_stake)
        if refusal:
            assert taps_wait or self._has_other_ground(keys, at_stake, decide, refusal), refusal
            return
        assert not taps_wait
        before = model.published
        decide(model)
        model.publish(keys)
        self.reached.add("a publication")
        for fleet, table in before.items():
            now = model.published[fleet].races if fleet in model.published else {}
            if any(scores != now.get(race) for race, scores in table.races.items()):
                self.reached.add("a published correction")

    def _has_other_ground(self, keys, at_stake, decide, refusal):
        trial = deepcopy(self.model)
        decide(trial)
        if "but no start" in refusal:
            recalled = [start for start in at_stake if start.state == "recalled"]
            return any(trial.record(s.race, boat).time for s in recalled for boat in trial.boats_of(s))
        trial.publish(keys)
        if "nothing new" in refusal:
            return _scores(trial.published) == _scores(self.model.published)
        scored = {race for table in trial.published.values() for race in table.races}
        return any(race not in scored for race, _fleet in keys)


def _scores(tables):
    return {fleet: (table.races, table.standings) for fleet, table in tables.items()}


def _refusal(operation, *arguments):
    try:
        operation(*arguments)
    except InputError as error:
        return error.message.template
    return None
