"""The committee's desk: the product's operations, called in the model's terms."""

from decimal import Decimal

from handicap.scoring.codes import Code
from handicap.scoring.model import Basis, Options, Penalty, Ruling
from races.decisions.operations import publish_correction, try_correction
from races.entries.operations import enter_late, save_entry
from races.events.operations import create_event, set_scoring
from races.finishes.operations import close_race, record_finish
from races.line import passes
from races.models import Entry, Event, Race, Start
from races.models.recorded import Recorded
from races.publishing.operations import publish_results
from races.starts.operations import resail, save_race, set_start
from tests import builders
from tests.races.race_days import plan
from tests.races.race_days.devices import Device
from tests.races.race_days.plan import moment

REASON = "Decision of the protest committee"


class Desk:
    """Like a page, each operation reads its records afresh."""

    def __init__(self, actor, client):
        self.actor, self.client = actor, client  # nobody is logged in on it
        event = create_event(actor, Event(name="Race days"), plan.FLEETS, Options(discards_from=(2,)))
        self.event_pk, self.fleet_pks = event.pk, dict(event.fleets.values_list("name", "pk"))
        set_scoring(actor, self.fleet(plan.INVOKES_A53), Options((2,), non_finishers=Basis.STARTING_AREA))
        for boat, tcf in plan.TCFS.items():
            builders.certify(actor, builders.boat(actor, boat), tcf)
        for fleet, boats in plan.ENTERED.items():
            for boat in boats:
                self.enter(boat, fleet)
                self._change_entry(boat, is_guest=boat in plan.GUESTS)
        self.race_pks = {number: self._plan_race(event, number).pk for number in plan.RACES}

    def _plan_race(self, event, number):
        race = Race(event=event, number=number, date=builders.RACE_DAY)
        race.time_limit_minutes, race.window_minutes = plan.LIMITS[number]
        starts = {
            pk: (moment(plan.planned_start(number, fleet)), Start.State.SET)
            for fleet, pk in self.fleet_pks.items()
        }
        return save_race(self.actor, race, starts)

    def device(self, name):
        line_passes = {race: passes.make_pass(self.actor, pk) for race, pk in self.race_pks.items()}
        device = Device(name, line_passes, self.race_pks, self.fleet_pks)
        for race in plan.RACES:
            device.sync(self.client, race)
        return device

    def event(self):
        return Event.objects.get(pk=self.event_pk)

    def fleet(self, name):
        return self.event().fleets.get(name=name)

    def race(self, number):
        return Race.objects.get(pk=self.race_pks[number])

    def start(self, race, fleet):
        return Start.objects.get(race=self.race_pks[race], fleet=self.fleet_pks[fleet])

    def entry(self, boat):
        return Entry.objects.get(event=self.event_pk, boat__sail_number=boat)

    def enter(self, boat, fleet):
        enter_late(self.actor, self.fleet(fleet), boat)

    def withdraw(self, boat, from_race):
        self._change_entry(boat, withdrawn_from=from_race)

    def change_fleet(self, boat, fleet, from_race):
        self._change_entry(boat, from_race, fleet=self.fleet(fleet))

    def _change_entry(self, boat, from_race=None, **fields):
        entry = self.entry(boat)
        for name, value in fields.items():
            setattr(entry, name, value)
        save_entry(self.actor, entry, retime=True, from_race=from_race)

    def set_start(self, race, fleet, at, state):
        set_start(self.actor, self.start(race, fleet), moment(at), Start.State(state))

    def resail(self, race, fleet, at):
        resail(self.actor, self.start(race, fleet), moment(at))

    def record(self, race, boat, record):
        penalties = [
            Penalty(Code.SCP, **{unit: amount if unit == "seconds" else Decimal(amount)})
            for unit, amount in record.penalties
        ]
        penalties += [Penalty(Code.ZFP)] if record.z_flag and record.code else []
        code = record.code or ("ZFP" if record.z_flag else "")
        ruling = Ruling(tuple(penalties), -record.redress_s)
        result = Recorded(moment(record.time), code, record.points, ruling=ruling)
        record_finish(self.actor, self.race(race), self.entry(boat), result)

    def close(self, race, fleet):
        close_race(self.actor, self.race(race), [self.start(race, fleet)])

    def publish(self, keys):
        races = sorted({race for race, _fleet in keys})
        left = [self.start(*key).pk for key in plan.STARTS if key[0] in races and key not in keys]
        publish_results(self.actor, self.event(), list(map(self.race, races)), REASON, leave=left)

    def correct(self, race, boat, record):
        """As the page for a protest decision does it: a trial, then one confirmation."""

        def decide():
            self.record(race, boat, record)

        outcome, _blockers = try_correction(self.actor, self.event(), decide)
        publish_correction(self.actor, self.event(), decide, REASON, outcome.digest)
