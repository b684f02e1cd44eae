"""What each action from the line is to do to the model, in the order in which they reach the server."""

from dataclasses import dataclass, replace

from tests.site.race_days.model import START_CODES, VoidAttempt
from tests.site.race_days.plan import MINUTE, day_of

RULE_OUT_A_TIME = ("DNC", "DNS", "DNF")


@dataclass(eq=False)
class Tap:
    id: str
    kind: str
    race: int
    made_at: int
    boat: str = ""
    attempt: int = 0  # as the device showed it
    time: int | None = None
    code: str = ""
    fleet: str = ""  # of a signal or a late entry
    signal: str = ""
    seen: tuple = ()  # the start's time and state, as the device showed them
    target: "Tap | None" = None  # of an undo or an acceptance
    state: str = ""
    void_in: VoidAttempt | None = None


class TapLog:
    def __init__(self, model, reached):
        self.model, self.reached = model, reached
        self.received, self.taps = set(), []

    def waiting(self):
        return [tap for tap in self.taps if tap.state == "disputed" and not tap.void_in]

    def start_of(self, tap):
        return self.model.start_of(tap.race, tap.boat) if tap.boat else self.model.starts[tap.race, tap.fleet]

    def receive(self, tap):
        if tap.id in self.received:
            self.reached.add("a tap delivered twice")
            return
        self.received.add(tap.id)
        match tap.kind:
            case "time" | "coded":
                self.taps.append(tap)
                self._weigh(tap)
            case "signal":
                self.taps.append(tap)
                self._weigh_signal(tap)
            case "undo":
                self._undo(tap.target)
            case "accept" if tap.target in self.waiting():
                self.reached.add("a dispute settled")
                (self._count_signal if tap.target.signal else self._count)(tap.target)
            case "enter" | "checkin":
                self._check_in(tap)

    def _check_in(self, tap):
        if tap.kind == "enter":
            self.reached.add("a late entry from the line")
            self.model.enter(tap.boat, tap.fleet)
        start = self.start_of(tap)
        if tap.attempt == start.attempt or day_of(tap.made_at) >= day_of(start.at):
            self.model.check_in(tap.race, tap.boat, day_of(tap.made_at))

    # Times and codes

    def _weigh(self, tap):
        tap.void_in, is_sure = self._attempt_of(tap)
        tap.state = "disputed"
        if is_sure and not self._contradicts(tap):
            self._count(tap)
            if tap.void_in:
                self.reached.add("a tap that arrives after its attempt")

    def _attempt_of(self, tap):
        """A device that missed a restart is placed by the clock. After an abandonment a person decides."""
        start = self.start_of(tap)
        if tap.attempt >= start.attempt:
            return None, tap.attempt == start.attempt
        own = [void for void in self.model.void if (void.race, void.fleet) == (start.race, start.fleet)]
        missed = own[tap.attempt - 1 :]
        seen_at = tap.time or tap.made_at + MINUTE  # 30.2 to 30.4 begin a minute before the start
        if seen_at > start.at:
            self.reached.add("a tap from a device that missed the restart")
            return None, all(void.state == "recalled" for void in missed)
        return next((void for void in reversed(missed) if void.at < seen_at), missed[0]), True

    def _contradicts(self, tap):
        record, start = self.model.record(tap.race, tap.boat, tap.void_in), self.start_of(tap)
        if tap.time:
            is_too_early = not tap.void_in and start.state == "set" and tap.time <= start.at
            return is_too_early or record.time not in (None, tap.time) or record.code in RULE_OUT_A_TIME
        if tap.code == "ZFP":
            return False
        return record.code not in ("", tap.code) or bool(record.time and tap.code in RULE_OUT_A_TIME)

    def _count(self, tap):
        record = self.model.record(tap.race, tap.boat, tap.void_in)
        if tap.time:
            record = replace(
                record, time=tap.time, code="" if record.code in RULE_OUT_A_TIME else record.code
            )
        elif tap.code == "ZFP":
            record = replace(record, z_flag=True)
        else:
            record = replace(record, code=tap.code, points=None)
        self.model.write(tap.race, tap.boat, record, tap.void_in)
        for other in self._beside(tap, "counted"):
            codes = "", record.code, "ZFP" if record.z_flag else ""
            if other.time not in (None, record.time) or other.code not in codes:
                other.state = "undone"
        tap.state, tap.attempt = "counted", (tap.void_in or self.start_of(tap)).attempt

    def _undo(self, tap):
        was_counted, tap.state = tap.state == "counted", "undone"
        if not was_counted:
            return
        self.reached.add("a tap undone")
        record = self.model.record(tap.race, tap.boat, tap.void_in)
        if not any(
            (other.time, other.code) == (tap.time, tap.code) for other in self._beside(tap, "counted")
        ):
            record = replace(
                record,
                time=None if record.time == tap.time else record.time,
                code="" if record.code == tap.code else record.code,
                z_flag=record.z_flag and tap.code != "ZFP",
            )
            self.model.write(tap.race, tap.boat, record, tap.void_in)
        for other in self._beside(tap, "disputed"):
            self._weigh(other)

    def _beside(self, tap, state):
        place = tap.race, tap.boat, tap.void_in, state
        return [t for t in self.taps if t is not tap and (t.race, t.boat, t.void_in, t.state) == place]

    # Starts

    def _weigh_signal(self, tap):
        """It waits if its device had not seen the start as it stands, or if that start is running."""
        start, tap.state = self.start_of(tap), "disputed"
        if (start.at, start.state) not in (tap.seen, (tap.time, tap.signal)):
            return
        replaces_running_start = start.state == "set" and tap.time != start.at
        if tap.signal != "set" or (not replaces_running_start and self.model.can_start_at(start, tap.time)):
            self._count_signal(tap)

    def _count_signal(self, tap):
        start, tap.state = self.start_of(tap), "counted"
        if tap.signal == "set":
            self.set_start(start, tap.time)
        else:
            start.state = tap.signal
        for other in self.waiting():
            if other.boat and self.start_of(other) is start:
                self._weigh(other)

    def set_start(self, start, at):
        """At a restart, the taps go on record with the attempt that they were of."""
        was_recalled, old_day = start.state == "recalled", day_of(start.at)
        is_restart = self.model.is_restart(start, at)
        self.model.set_start(start, at)
        if not is_restart:
            return
        void = self.model.void[-1]
        resail = "a resail on the same day" if day_of(at) == old_day else "a resail on another day"
        self.reached.add("a restart after a general recall" if was_recalled else resail)
        for tap in self.taps:
            if tap.boat and not tap.void_in and tap.state != "undone" and self.start_of(tap) is start:
                if self._is_of_the_restart(tap, start, was_recalled):
                    tap.attempt = (
                        max(tap.attempt, start.attempt) if tap.state == "disputed" else start.attempt
                    )
                else:
                    tap.void_in = void

    def _is_of_the_restart(self, tap, start, was_recalled):
        is_later = bool(tap.time and tap.time > start.at)
        if tap.state == "disputed":
            return is_later or tap.attempt >= start.attempt
        # A retirement moves with the finish that it followed.
        has_moved = tap.code not in START_CODES and tap.code == self.model.record(tap.race, tap.boat).code
        return was_recalled and (is_later if tap.time else has_moved)
