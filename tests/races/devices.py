"""A phone at the line, as the server meets it."""

from uuid import uuid4

from races.line import passes
from races.models import Tap
from tests.builders import RACE_DAY, at


def seconds(clock, day=RACE_DAY):
    return int(at(clock, day).timestamp())


class Device:
    def __init__(self, client, regatta, race, user, name):
        self.client, self.regatta, self.race, self.name = client, regatta, race, name
        self.line_pass = passes.make_pass(user, race.pk)

    def deliver(self, *actions, **more):
        body = {"device": self.name, "actions": actions, **more}
        return self.client.post(
            f"/races/{self.race.pk}/line/sync/",
            body,
            "application/json",
            headers={"Line-Pass": self.line_pass},
        )

    def do(self, kind, boat=None, **fields):
        action = {"id": str(uuid4()), "kind": kind, "entry": boat and self.regatta.entry(boat).pk} | fields
        assert self.deliver(action).json()["refusals"] == [None]
        return action["id"]

    def tap(self, boat, clock, **more):
        return self.do("time", boat, time=seconds(clock), **more)

    def signal(self, state, clock, seen=("set", "14:00"), **more):
        fields = {
            "state": state,
            "time": seconds(clock),
            "seen_state": seen[0],
            "seen_time": seconds(seen[1]),
        }
        return self.do("signal", fleet=self.regatta.fleet.pk, **fields, **more)


def state(tap):
    return Tap.objects.get(pk=tap).state
