"""What each action from the line is to do to the model, in the order in which they reach the server."""

from dataclasses import dataclass, replace

from tests.races.race_days.model import START_CODES, VoidAttempt
from tests.races.race_days.plan import MINUTE, day_of

RULE_OUT_A_TIME = ("DNC", "DNS", "DNF")


@dataclass(eq=False)
class Tap:
    id: str
    kind: str
    race: int
    made_at: int
    boat: str = ""
    attempt: int = 0  # as the device showed it, where it says so
    time: int | None = None
    code: str = ""
    fleet: str = ""  # of a signal or a late entry
    signal: str = ""
    seen: tuple = ()  # the start's time and state, as the device showed them
    target: "Tap | None" = None  # of an undo, an acceptance or a naming
    state: str = ""
    void_in: VoidAttempt | None = None


class TapLog:
    def __init__(self, model, reached):
        self.model, self.reached = model, reached
        self.received, self.taps = set(), []

    def waiting(self):
        return [tap for tap in self.taps if tap.state == "disputed" and not tap.void_in]

    def unnamed(self):
        return [tap for tap in self.taps if tap.state == "unnamed" and not tap.void_in]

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
            case "name":
                self.reached.add("a time given to a boat later")
                self._undo(tap.target)
                tap.target.boat, tap.target.attempt = tap.boat, 0
                self._weigh(tap.target)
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
        start = self.model.starts[tap.race, tap.fleet] if tap.fleet else self.start_of(tap)
        if (tap.attempt or 1) == start.attempt or day_of(tap.made_at) >= day_of(start.at):
            self.model.check_in(tap.race, tap.boat, day_of(tap.made_at))

    # Times and codes

    def _weigh(self, tap):
        if not tap.boat:
            tap.state = "unnamed"
            self._void_unnamed_times(tap.race)
            return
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
        if not tap.attempt:
            return None if tap.time > start.at else _abandoned_at(tap.time, own), True
        missed = own[tap.attempt - 1 :]
        seen_at = tap.time or tap.made_at + MINUTE  # 30.2 to 30.4 begin a minute before the start
        if seen_at > start.at:
            self.reached.add("a tap from a device that missed the restart")
            return None, all(void.state == "recalled" for void in missed)
        return next((void for void in reversed(missed) if void.at < seen_at), missed[0]), True

    def _void_unnamed_times(self, race):
        """One that lies before both starts holds nothing up, if it fits an abandoned attempt."""
        fleets = {entry.fleets[max(entry.fleets)] for entry in self.model.entries.values()}
        first_start = min(self.model.starts[race, fleet].at for fleet in fleets)
        for tap in (tap for tap in self.unnamed() if tap.race == race and tap.time <= first_start):
            tap.void_in = _abandoned_at(tap.time, [void for void in self.model.void if void.race == race])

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
        else:
            record = record.with_code(tap.code)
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
            self.model.write(tap.race, tap.boat, record.without(tap), tap.void_in)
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
        resumes = start.state != "set"
        if self.model.is_restart(start, at):
            self._restart(start, at)
        else:
            self.model.set_start(start, at)
        if resumes and start.attempt > 1:
            self._void_unnamed_times(start.race)

    def _restart(self, start, at):
        """A tap goes on record with its attempt. One from after the new start counts there, or waits."""
        was_recalled = start.state == "recalled"
        resail = "a resail on the same day" if day_of(at) == day_of(start.at) else "a resail on another day"
        self.reached.add("a restart after a general recall" if was_recalled else resail)
        live = [tap for tap in self.taps if tap.boat and not tap.void_in and tap.state != "undone"]
        own = [tap for tap in live if self.start_of(tap) is start]
        later = [tap for tap in own if self._is_later(tap, start, at)]
        self.model.set_start(start, at, [tap for tap in later if tap.state == "counted"])
        for tap in own:
            if tap.state == "disputed" and (tap in later or tap.attempt >= start.attempt):
                tap.attempt = max(tap.attempt, start.attempt)
            elif tap not in later:
                tap.void_in = self.model.void[-1]
            elif was_recalled:
                tap.attempt = start.attempt
            else:
                tap.state, tap.attempt = "disputed", start.attempt - 1

    def _is_later(self, tap, start, at):
        goes_with_her_finish = tap.state == "counted" and tap.code not in (*START_CODES, "ZFP")
        return tap.made_at > at or (goes_with_her_finish and self.model.finish_moves(start, tap.boat, at))


def _abandoned_at(time, attempts):
    """The abandoned attempt that was being sailed then. Nobody finishes a recalled one."""
    begun = [void for void in attempts if void.state == "abandoned" and void.at < time]
    return max(begun, key=lambda void: void.at, default=None)
