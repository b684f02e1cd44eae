"""Made-up boats and races for tests, built with the product's own operations."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

from handicap.club.models import User
from measurement.boats.operations import save_boat
from measurement.certificates.operations import issue_certificate
from measurement.declared.operations import declare_rating
from measurement.measuring.operations import save_measurement
from measurement.models import Boat, DeclaredRating, Measurement
from races.entries.operations import enter_boats
from races.events.operations import create_event, save_fleet
from races.finishes.operations import record_finish
from races.models import Entry, Event, Fleet, Race, Start
from races.models.recorded import Recorded
from races.publishing.operations import publish_results
from races.results.build import build_results
from races.starts.operations import save_race

AMSTERDAM = ZoneInfo("Europe/Amsterdam")
PASSWORD = "four words at least"
RACE_DAY = date(2025, 6, 14)
FIRST_DAY, LAST_DAY = date(2025, 1, 1), date(2125, 12, 31)

# Standard ships of the paper, by the TCF that the formula gives them.
SIZES = {
    "0.784": ("3.50", "1.90", "13"),
    "0.846": ("4.70", "2.30", "21"),
    "0.921": ("6.30", "2.80", "34"),
    "1.004": ("8.50", "3.50", "55"),
    "1.079": ("11.40", "4.40", "86"),
}

NEW_PASSWORD = {"password": PASSWORD, "again": PASSWORD}


def today():
    return datetime.now(AMSTERDAM).date()


def at(clock, day=RACE_DAY):
    return datetime.combine(day, time.fromisoformat(clock), AMSTERDAM)


def boat(actor, sail_number, **fields):
    return save_boat(
        actor, Boat(**{"sail_number": sail_number, "name": f"Boat {sail_number}", "type": "boeier"} | fields)
    )


def measure(actor, measured, tcf="1.004", day=FIRST_DAY, **fields):
    sizes = dict(zip(("length_m", "beam_m", "sail_area_m2"), map(Decimal, SIZES[tcf]), strict=True))
    return save_measurement(
        actor, Measurement(boat=measured, measured_on=day, measured_by="M", **sizes | fields)
    )


def certify(actor, measured, tcf="1.004", first=FIRST_DAY, last=LAST_DAY):
    return issue_certificate(actor, measure(actor, measured, tcf, min(first, today())), first, last)


def declare(actor, rated, value, **fields):
    rating = DeclaredRating(
        boat=rated,
        issuer="Elsewhere",
        value=Decimal(value),
        valid_from=FIRST_DAY,
        valid_until=LAST_DAY,
        **fields,
    )
    return declare_rating(actor, rating)


@dataclass
class Regatta:
    actor: User
    event: Event

    @classmethod
    def of(cls, actor, boats, options=None, fleet="Open"):
        """`boats` maps sail numbers to a TCF from SIZES, or to None for no certificate."""
        regatta = cls(actor, create_event(actor, Event(name="Test series"), [fleet], options))
        regatta.enter(boats)
        return regatta

    @property
    def fleet(self):
        return self.event.fleets.first()

    def enter(self, boats, fleet=None, **fields):
        for sail_number, tcf in boats.items():
            new = boat(self.actor, sail_number, **fields)
            if tcf:
                certify(self.actor, new, tcf)
            enter_boats(self.actor, fleet or self.fleet, [new])

    def add_fleet(self, name, boats, **fields):
        fleet = save_fleet(self.actor, Fleet(event=self.event, name=name, **fields))
        self.enter(boats, fleet)
        return fleet

    def entry(self, sail_number):
        return Entry.objects.get(event=self.event, boat__sail_number=sail_number)

    def race(self, start="14:00", day=RACE_DAY, starts=None, **fields):
        race = Race(**{"event": self.event, "number": self.event.races.count() + 1, "date": day} | fields)
        times = {
            f.pk: (at((starts or {}).get(f.name, start), day), Start.State.SET)
            for f in self.event.fleets.all()
        }
        return save_race(self.actor, race, times)

    def finish(self, race, results):
        """A result is a clock time, a code, or "time code"."""
        for sail_number, result in results.items():
            words = result.split()
            finished_at = at(words.pop(0), race.date) if ":" in words[0] else None
            record_finish(self.actor, race, self.entry(sail_number), Recorded(finished_at, "".join(words)))
        race.refresh_from_db()
        return race

    def sail(self, results, **fields):
        day = RACE_DAY + timedelta(weeks=self.event.races.count())
        return self.finish(self.race(**{"day": day} | fields), results)

    def publish(self, *races, reason=""):
        return publish_results(self.actor, self.event, races, reason)

    def scored(self, fleet=0):
        self.event.refresh_from_db()
        return build_results(self.event, list(self.event.races.values_list("pk", flat=True))).fleets[fleet]

    def results(self, race, fleet=0):
        """By sail number: corrected seconds, place, points."""
        scored = self.scored(fleet)
        results = scored.races()[race.pk][1].results
        return {
            scored.fleet.boats[key].sail_number: (r.corrected_s, r.place, r.points)
            for key, r in results.items()
        }
