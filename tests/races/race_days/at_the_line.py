"""The steps that are taken on a device."""

from hypothesis import strategies as st
from hypothesis.stateful import precondition, rule

from tests.races.race_days import plan
from tests.races.race_days.plan import MINUTE, RACES
from tests.races.race_days.steps import DATA, PHONE, RESAIL_AFTER, RESTART_AFTER, Steps, one_of

SIGNAL = one_of(("good", "good", "none", "reply lost"))
TIMES = [minutes * MINUTE + seconds for seconds in (0, 1) for minutes in plan.SAILING_MINUTES]
ELAPSED = one_of(TIMES)
LINE_CODES = one_of(("BFD", "ZFP", "OCS", "UFD", "DNF", "RET", "NSC"))
FLAGS = one_of((("ZFP",), ("BFD",), ("ZFP", "BFD"), ("UFD", "ZFP"), ("OCS",), ()))


class AtTheLine(Steps):
    def _gun(self, start):
        """The latest start on the water, of which the server or a device may not have heard."""
        return max(start.at, *(device.starts[start.race, start.fleet].time for device in self.devices))

    def _send(self, device, race, signal="good"):
        if signal != "none":
            self.committee.sync(device, race, hears_the_reply=signal == "good")

    @rule(data=DATA, phone=PHONE, signal=SIGNAL, elapsed=ELAPSED)
    def tap_time(self, data, phone, signal, elapsed):
        start, device = self._start(data), self.devices[phone]
        if boat := self._boat(data, device.boats_of(*self.key)):
            device.time(start.race, boat, self._gun(start) + elapsed)
            self._send(device, start.race, signal)

    @rule(data=DATA, phone=PHONE, signal=SIGNAL, elapsed=ELAPSED, names_it=st.booleans())
    def tap_time_without_a_boat(self, data, phone, signal, elapsed, names_it):
        start, device = self._start(data), self.devices[phone]
        device.unnamed_time(start.race, self._gun(start) + elapsed)
        if names_it and (boat := self._boat(data, device.boats_of(*self.key))):
            device.give_to(boat, device.made[-1])
        self._send(device, start.race, signal)

    @rule(data=DATA, phone=PHONE, signal=SIGNAL, code=LINE_CODES)
    def tap_code(self, data, phone, signal, code):
        self._code(data, self._start(data), self.devices[phone], code)
        self._send(self.devices[phone], self.key[0], signal)

    def _code(self, data, start, device, code):
        if boat := self._boat(data, device.boats_of(start.race, start.fleet)):
            after = (
                30 * MINUTE
                if code in ("DNF", "RET", "NSC")
                else data.draw(one_of((10, -20)), "after the gun")
            )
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
        """Also boats that have a code from the start: they seldom know it. Some do not get round."""
        for boat in device.boats_of(start.race, start.fleet):
            record = self.model.record(start.race, boat)
            is_racing = not record.time and record.code not in ("DNC", "DNS", "DNF")
            if elapsed := is_racing and data.draw(one_of((*TIMES, None, None, None)), boat):
                device.time(start.race, boat, self._gun(start) + elapsed)
        self._send(device, start.race, signal)

    @precondition(lambda self: any(device.made for device in self.devices))
    @rule(data=DATA, phone=PHONE, signal=SIGNAL)
    def undo_or_give_to_another_boat(self, data, phone, signal):
        device = self.devices[phone]
        if own := [tap for tap in reversed(device.made) if tap.kind in ("time", "coded")][:6]:
            tap = own[data.draw(one_of(range(len(own))), "taps ago")]
            if tap.time and data.draw(one_of((False, False, True)), "wrong boat"):
                device.give_to(self._boat(data, sorted(device.boats[tap.race])), tap)
            else:
                device.decide("undo", tap)
            self._send(device, tap.race, signal)

    @precondition(lambda self: self.log.waiting() or self.log.unnamed())
    @rule(data=DATA, phone=PHONE, signal=SIGNAL)
    def settle_disputes(self, data, phone, signal):
        self._settle(data, self.devices[phone], signal)

    def _settle(self, data, device, signal):
        waiting, unnamed = self.log.waiting(), self.log.unnamed()
        for tap in waiting:
            # A recall or abandonment that comes too late is given anew, not accepted.
            choices = ("accept", "undo") if tap.signal in ("", "set") else ("undo",)
            device.decide(data.draw(one_of(choices), f"{tap.kind} of {tap.boat or tap.fleet}"), tap)
        for tap in unnamed:
            device.give_to(self._boat(data, sorted(device.boats[tap.race])), tap)
        for race in sorted({tap.race for tap in waiting + unnamed}):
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

    @rule(data=DATA, phone=PHONE, signal=SIGNAL, flags=FLAGS, is_sailed=st.booleans())
    def recall_and_restart(self, data, phone, signal, flags, is_sailed):
        start, device = self._start(data), self.devices[phone]
        for flag in flags:
            self._code(data, start, self.devices[data.draw(PHONE, "seen from")], flag)
        self._start_anew(start, device, "recalled", RESTART_AFTER, signal)
        if is_sailed:
            self._sail(data, start, self.devices[data.draw(PHONE, "finished by")], signal)
            if signal != "none":
                self.committee.close(start)

    @rule(data=DATA, phone=PHONE, signal=SIGNAL, after=RESAIL_AFTER, are_sailed=st.booleans())
    def abandon_and_resail_at_the_line(self, data, phone, signal, after, are_sailed):
        start, device = self._start(data), self.devices[phone]
        if are_sailed:
            self._sail(data, start, self.devices[data.draw(PHONE, "finished by")], signal)
        self._start_anew(start, device, "abandoned", after, signal)
        if are_sailed:
            self._sail(data, start, device, signal)

    def _start_anew(self, start, device, state, after, signal):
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
