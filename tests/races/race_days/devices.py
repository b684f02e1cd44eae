"""A phone at the line. It shows what it last heard, and keeps its taps until they are acknowledged."""

from dataclasses import dataclass, field
from uuid import UUID

from tests.races.race_days.plan import RACES
from tests.races.race_days.tap_log import Tap


@dataclass
class SeenStart:
    attempt: int
    time: int
    state: str


@dataclass
class Device:
    name: str
    passes: dict  # by race
    race_pks: dict
    fleet_pks: dict
    starts: dict = field(default_factory=dict)  # by race and fleet
    boats: dict = field(default_factory=dict)  # by race, by boat: what it calls her, and her fleet
    outbox: dict = field(default_factory=lambda: {race: [] for race in RACES})
    made: list = field(default_factory=list)

    def boats_of(self, race, fleet):
        return sorted(boat for boat, (_key, hers) in self.boats[race].items() if hers == fleet)

    def tap(self, kind, race, made_at, fields, **facts):
        """`fields` go to the server, and `facts` to the model."""
        tap = Tap(str(UUID(int=int(self.name, 36) << 32 | len(self.made))), kind, race, made_at, **facts)
        self.made.append(tap)
        self.outbox[race].append((tap, {"id": tap.id, "kind": kind, "made_at": made_at} | fields))
        return tap

    def _tap_boat(self, kind, race, boat, made_at, fields, **facts):
        key, fleet = self.boats[race][boat]
        attempt = self.starts[race, fleet].attempt
        fields |= {"entry": key, "attempt": attempt}
        self.tap(kind, race, made_at, fields, boat=boat, attempt=attempt, **facts)

    def time(self, race, boat, time):
        self._tap_boat("time", race, boat, time, {"time": time}, time=time)

    def unnamed_time(self, race, time):
        self.tap("time", race, time, {"time": time}, time=time)

    def give_to(self, boat, tap):
        fields = {"tap": tap.id, "entry": self.boats[tap.race][boat][0]}
        self.tap("name", tap.race, tap.made_at, fields, boat=boat, target=tap)

    def code(self, race, boat, code, now):
        self._tap_boat("coded", race, boat, now, {"code": code}, code=code)

    def check_in(self, race, boat, now):
        self._tap_boat("checkin", race, boat, now, {"came": True})

    def enter(self, race, fleet, boat, now):
        tap = self.tap(
            "enter", race, now, {"fleet": self.fleet_pks[fleet], "sail": boat}, boat=boat, fleet=fleet
        )
        self.boats[race][boat] = tap.id, fleet

    def signal(self, race, fleet, state, time):
        seen = self.starts[race, fleet]
        fields = {"fleet": self.fleet_pks[fleet], "time": time, "state": state}
        fields |= {"seen_time": seen.time, "seen_state": seen.state}
        self.tap(
            "signal", race, time, fields, fleet=fleet, time=time, signal=state, seen=(seen.time, seen.state)
        )
        is_restart = state == "set" and seen.state != "set" and time > seen.time
        self.starts[race, fleet] = SeenStart(seen.attempt + is_restart, time, state)

    def decide(self, kind, tap):
        self.tap(kind, tap.race, tap.made_at, {"tap": tap.id}, target=tap)

    def sync(self, client, race, hears_the_reply=True):
        """Each tap that it sent, with the server's refusal if there is one."""
        sent = self.outbox[race]
        reply = client.post(
            f"/races/{self.race_pks[race]}/line/sync/",
            {"device": self.name, "actions": [action for _tap, action in sent]},
            "application/json",
            headers={"Line-Pass": self.passes[race]},
        )
        assert reply.status_code == 200
        if hears_the_reply:
            self.outbox[race] = []
            self._show(race, reply.json()["state"])
        return [
            (tap, refusal) for (tap, _action), refusal in zip(sent, reply.json()["refusals"], strict=True)
        ]

    def _show(self, race, state):
        names = {start["fleet"]: start["name"] for start in state["starts"]}
        self.boats[race] = {boat["sail"]: (boat["id"], names[boat["fleet"]]) for boat in state["boats"]}
        for start in state["starts"]:
            self.starts[race, start["name"]] = SeenStart(start["attempt"], start["time"], start["state"])
