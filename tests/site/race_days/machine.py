"""The steps of a race day. Hypothesis chooses their order and their details."""

from copy import deepcopy
from dataclasses import replace
from decimal import Decimal

from django.db import transaction
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from handicap.club.audit import last_change
from tests.site.race_days import invariants, plan
from tests.site.race_days.committee import Committee
from tests.site.race_days.plan import DAY, FLEETS, HOUR, MINUTE, RACES
from tests.site.race_days.public_views import Visitor
from tests.site.race_days.reach import states_of

one_of = st.sampled_from
DATA, PHONE = st.data(), one_of((0, 1))
SIGNAL = one_of(("good", "good", "none", "reply lost"))
ELAPSED = one_of([minutes * MINUTE + seconds for seconds in (0, 1) for minutes in plan.SAILING_MINUTES])
RESAIL_AFTER = one_of((2 * HOUR, DAY, 40 * MINUTE))
RESTART_AFTER = 7 * MINUTE
LINE_CODES = one_of(("BFD", "ZFP", "OCS", "UFD", "DNF", "RET", "NSC"))
PENALTIES = one_of((("points", 1), ("percent", 30), ("percent", 15), ("seconds", 120), ("seconds", 900)))
DECISIONS = st.one_of(
    one_of(("DSQ", "RDGa", "RDGb", "RDG", "DNE", "OOD", "DNS", "RET", "")).map(lambda code: ("code", code)),
    st.lists(PENALTIES, min_size=1, max_size=2).map(lambda penalties: ("penalties", tuple(penalties))),
    one_of((("redress_s", 45), ("time", 58 * MINUTE), ("time", 66 * MINUTE), ("clear", None))),
)


class RaceDays(RuleBasedStateMachine):
    def __init__(self, desk, devices, tally):
        super().__init__()
        self.desk, self.devices, self.tally, self.reached = desk, deepcopy(devices), tally, set()
        self.committee, self.visitor = Committee(desk, self.reached), Visitor(desk)
        self.model, self.log = self.committee.model, self.committee.log
        self.key, self.checked = plan.STARTS[0], None
        self.savepoint = transaction.savepoint()

    def teardown(self):
        try:
            if self.checked == (
                last_change(),
                repr(self.model),
            ):  # after a failure, that is the one to report
                invariants.paper_and_screen_agree(self.model, self.visitor)
                invariants.every_version_stands(self.model, self.visitor)
        finally:
            transaction.savepoint_rollback(self.savepoint)
        self.tally.update(self.reached | {"runs"})

    def _start(self, data):
        """Mostly the start of the step before, so that mishaps pile up."""
        self.key = data.draw(one_of([self.key] * 9 + plan.STARTS), "start")
        return self.model.starts[self.key]

    def _gun(self, start):
        """The latest start on the water, of which the server or a device may not have heard."""
        return max(start.at, *(device.starts[start.race, start.fleet].time for device in self.devices))

    def _boat(self, data, boats):
        return data.draw(one_of(boats), "boat") if boats else None

    def _send(self, device, race, signal="good"):
        if signal != "none":
            self.committee.sync(device, race, hears_the_reply=signal == "good")

    @initialize(data=DATA, sailed=one_of((1, 0, 1, 2)))
    def earlier_races(self, data, sailed):
        for race in RACES[:sailed]:
            for fleet in FLEETS:
                self._sail(data, self.model.starts[race, fleet], self.devices[0], "good")
            self.committee.publish([(race, fleet) for fleet in FLEETS])
        self.key = data.draw(one_of(plan.STARTS), "start")

    # At the line

    @rule(data=DATA, phone=PHONE, signal=SIGNAL, elapsed=ELAPSED)
    def tap_time(self, data, phone, signal, elapsed):
        start, device = self._start(data), self.devices[phone]
        if boat := self._boat(data, device.boats_of(*self.key)):
            device.time(start.race, boat, self._gun(start) + elapsed)
            self._send(device, start.race, signal)

    @rule(data=DATA, phone=PHONE, signal=SIGNAL, code=LINE_CODES)
    def tap_code(self, data, phone, signal, code):
        self._code(data, self._start(data), self.devices[phone], code)
        self._send(self.devices[phone], self.key[0], signal)

    def _code(self, data, start, device, code):
        if boat := self._boat(data, device.boats_of(start.race, start.fleet)):
            after = 30 * MINUTE if code in ("DNF", "RET", "NSC") else -20
            device.code(start.race, boat, code, self._gun(start) + after)

    @rule(data=DATA, phone=PHONE, signal=SIGNAL)
    def check_in(self, data, phone, signal):
        start, device = self._start(data), self.devices[phone]
        if boat := self._boat(data, device.boats_of(*self.key)):
            device.check_in(start.race, boat, self._gun(start) - 5 * MINUTE)
            self._send(device, start.race, signal)

    @rule(data=DATA, phone=PHONE, signal=SIGNAL)
    def sail_the_rest(self, data, phone, signal):
        self._sail(data, self._start(data), self.devices[phone], signal)

    def _sail(self, data, start, device, signal):
        """Also boats that have a code from the start: they seldom know it."""
        for boat in device.boats_of(start.race, start.fleet):
            record = self.model.record(start.race, boat)
            if not record.time and record.code not in ("DNC", "DNS", "DNF"):
                device.time(start.race, boat, self._gun(start) + data.draw(ELAPSED, boat))
        self._send(device, start.race, signal)

    @precondition(lambda self: any(device.made for device in self.devices))
    @rule(data=DATA, phone=PHONE, signal=SIGNAL)
    def undo(self, data, phone, signal):
        device = self.devices[phone]
        if own := [tap for tap in reversed(device.made) if tap.kind in ("time", "coded")][:6]:
            tap = own[data.draw(one_of(range(len(own))), "taps ago")]
            device.decide("undo", tap)
            self._send(device, tap.race, signal)

    @precondition(lambda self: self.log.waiting())
    @rule(data=DATA, phone=PHONE, signal=SIGNAL)
    def settle_disputes(self, data, phone, signal):
        self._settle(data, self.devices[phone], signal)

    def _settle(self, data, device, signal):
        waiting = self.log.waiting()
        for tap in waiting:
            # A recall or abandonment that comes too late is given anew, not accepted.
            choices = ("accept", "undo") if tap.signal in ("", "set") else ("undo",)
            device.decide(data.draw(one_of(choices), f"{tap.kind} of {tap.boat or tap.fleet}"), tap)
        for race in sorted({tap.race for tap in waiting}):
            self._send(device, race, signal)

    @rule(phone=PHONE, signal=one_of(("good", "reply lost")))
    def regain_signal(self, phone, signal):
        device = self.devices[phone]
        for race in (race for race in RACES if device.outbox[race] or race == self.key[0]):
            self._send(device, race, signal)

    @rule(data=DATA, phone=PHONE, signal=SIGNAL, state=one_of(("recalled", "abandoned", "set")))
    def give_one_signal(self, data, phone, signal, state):
        """A start on top of a running one is a stray "Start now"."""
        start, device = self._start(data), self.devices[phone]
        seen = device.starts[self.key].time
        device.signal(*self.key, state, seen + RESTART_AFTER if state == "set" else seen)
        self._send(device, start.race, signal)

    @rule(data=DATA, phone=PHONE, signal=SIGNAL, flags=st.lists(one_of(("BFD", "ZFP", "UFD")), max_size=2))
    def recall_and_restart(self, data, phone, signal, flags):
        start, device = self._start(data), self.devices[phone]
        for flag in flags:
            self._code(data, start, self.devices[data.draw(PHONE, "seen from")], flag)
        self._start_anew(data, start, device, "recalled", RESTART_AFTER, signal)

    @rule(data=DATA, phone=PHONE, signal=SIGNAL, after=RESAIL_AFTER)
    def abandon_and_resail_at_the_line(self, data, phone, signal, after):
        self._start_anew(data, self._start(data), self.devices[phone], "abandoned", after, signal)

    def _start_anew(self, data, start, device, state, after, signal):
        seen = device.starts[self.key].time
        device.signal(*self.key, state, seen)
        device.signal(*self.key, "set", seen + after)
        self._send(device, start.race, signal)

    @rule(data=DATA, phone=PHONE, signal=SIGNAL, boat=one_of(plan.LATE))
    def enter_at_the_line(self, data, phone, signal, boat):
        start, device = self._start(data), self.devices[phone]
        if boat not in device.boats[start.race]:
            device.enter(*self.key, boat, self._gun(start) - 5 * MINUTE)
            self._send(device, start.race, signal)

    # At the desk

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

    # After every step

    @invariant()
    def all_is_well(self):
        self.tally["steps"] += 1
        checked, self.checked = self.checked, None
        invariants.no_acknowledged_time_is_lost(self.model, self.log)
        now = last_change(), repr(self.model)
        if now != checked:  # a tap in an outbox changes neither
            for race in (race for race in RACES if self.model.records[race]):
                invariants.nothing_void_scores(self.model, self.visitor, race)
            invariants.final_races_are_as_published(self.model, self.visitor)
            invariants.standings_are_the_scorers(self.model, self.visitor)
            self.reached.update(states_of(self.model))
        self.checked = now
