"""The steps that are taken at the desk."""

from dataclasses import replace
from decimal import Decimal

from hypothesis import strategies as st
from hypothesis.stateful import precondition, rule

from tests.races.race_days import plan
from tests.races.race_days.plan import FLEETS, HOUR, MINUTE, RACES
from tests.races.race_days.steps import DATA, RESAIL_AFTER, Steps, one_of

PENALTIES = one_of((("points", 1), ("percent", 30), ("percent", 15), ("seconds", 120), ("seconds", 900)))
DECISIONS = st.one_of(
    one_of(("DSQ", "RDGa", "RDGb", "RDG", "DNE", "OOD", "DNS", "RET", "")).map(lambda code: ("code", code)),
    st.lists(PENALTIES, min_size=1, max_size=2).map(lambda penalties: ("penalties", tuple(penalties))),
    one_of((("redress_s", 45), ("time", 58 * MINUTE), ("time", 66 * MINUTE), ("clear", None))),
)


class AtTheDesk(Steps):
    @rule(data=DATA, after=RESAIL_AFTER)
    def resail_at_the_desk(self, data, after):
        start = self._start(data)
        self.committee.resail(start, start.at + after)

    @rule(data=DATA, later=one_of((0, -MINUTE)))
    def abandon_or_count_after_all(self, data, later):
        start = self._start(data)
        if start.state == "set" and not later:
            self.committee.call_off(start, "abandoned")
        else:
            self.committee.set_start(start, start.at + later)

    @rule(boat=one_of(plan.LATE), fleet=one_of(FLEETS))
    def enter_at_the_desk(self, boat, fleet):
        self.committee.enter(boat, fleet)

    @rule(data=DATA, from_race=one_of((*RACES, None)))
    def withdraw(self, data, from_race):
        self.committee.withdraw(self._boat(data, sorted(self.model.entries)), from_race)

    @rule(data=DATA, from_race=one_of((2, 3, 1)))
    def change_fleet(self, data, from_race):
        self.committee.change_fleet(self._boat(data, sorted(self.model.entries)), from_race)

    @rule(data=DATA, decision=DECISIONS)
    def decide(self, data, decision):
        """In a final race this is a correction that is not published yet."""
        start = self._start(data)
        if boat := self._boat(data, self.model.boats_of(start)):
            self.committee.record(start.race, boat, self._decided(start, boat, *decision))

    @rule(data=DATA, penalty=PENALTIES)
    def penalise(self, data, penalty):
        self._decide_on_a_finisher(data, "penalties", (penalty,))

    @rule(data=DATA, code=one_of(("RDGa", "RDGb", "RDG", "DSQ")))
    def hear_a_protest(self, data, code):
        self._decide_on_a_finisher(data, "code", code)

    def _decide_on_a_finisher(self, data, *decision):
        records = self.model.records
        if finishers := [(race, boat) for race in RACES for boat, each in records[race].items() if each.time]:
            race, boat = data.draw(one_of(finishers), "finisher")
            start = self.model.start_of(race, boat)
            self.committee.record(race, boat, self._decided(start, boat, *decision))

    @precondition(lambda self: any(start.is_final for start in self.model.starts.values()))
    @rule(data=DATA, decision=DECISIONS, at_once=st.booleans())
    def correct_a_final_race(self, data, decision, at_once):
        key = data.draw(one_of([key for key, start in self.model.starts.items() if start.is_final]), "start")
        start = self.model.starts[key]
        if boat := self._boat(data, self.model.boats_of(start)):
            record = self._decided(start, boat, *decision)
            (self.committee.correct if at_once else self.committee.record)(start.race, boat, record)

    def _decided(self, start, boat, what, value):
        record = self.model.record(start.race, boat)
        if what == "clear" or (what == "code" and not value and not record.time):
            return type(record)(came_on=record.came_on)
        if what == "code":
            return replace(record, code=value, points=Decimal("2.5") if value == "RDG" else None)
        if what == "time" or not record.time:  # penalties and redress in time go with a finish
            time = start.at + (value if what == "time" else HOUR)
            record = replace(record, time=time, code="", points=None)
        if what == "penalties":
            return replace(record, penalties=(*record.penalties, *value)[-3:])
        return replace(record, redress_s=value) if what == "redress_s" else record

    @rule(data=DATA)
    def close(self, data):
        self.committee.close(self._start(data))

    @rule(data=DATA, fleets=one_of((FLEETS, FLEETS[:1], FLEETS[1:], ())))
    def publish(self, data, fleets):
        """Without a fleet, it publishes the corrections alone."""
        race = self._start(data).race
        self.committee.publish([(race, fleet) for fleet in fleets])
