"""Made-up clubs, built with the product's own operations. Import this after `django.setup()`."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from random import Random

from django.core.management import call_command
from django.utils import timezone

from handicap.club.models import Club, User
from handicap.club.saving import audit
from handicap.club.setup.operations import set_up_club
from handicap.toolkit.writing import writing
from measurement.certificates.fleet import certify_fleet
from measurement.imports.operations import import_fleet
from measurement.models import Boat, Certificate, Measurement
from races.events.operations import create_event
from races.finishes.operations import record_finishes
from races.models import Entry, Event, Finish, Fleet, Race, Start
from races.models.recorded import Recorded
from races.publishing.operations import publish_results
from races.starts.operations import save_race

FIRST_DAY = date(2000, 1, 1)
TYPES = ("boeier", "lemsteraak", "schouw", "tjalk", "botter")


class MadeUpClub:
    def __init__(self, boats: int) -> None:
        """Every boat is measured and has a certificate."""
        call_command("migrate", verbosity=0)
        person = User(username="admin", name="The administrator")
        self.admin = set_up_club(Club(name="A made-up club", language="en"), person, "four words at least")
        self.club, self.chance = Club.current(), Random(1963)
        timezone.activate(self.club.zone)  # as in a request; the day of a start depends on it
        self.boats = [
            Boat(sail_number=f"N {n}", name=f"Made-up boat {n}", type=self.chance.choice(TYPES))
            for n in range(1, boats + 1)
        ]
        measurements = list(map(self.measured, self.boats))
        import_fleet(self.admin, self.boats, measurements, [])
        certify_fleet(
            self.admin, [m.pk for m in measurements], FIRST_DAY, self.club.today() + timedelta(days=1)
        )
        self.tcfs = dict(Certificate.objects.values_list("boat", "tcf_value"))

    def measured(self, boat: Boat) -> Measurement:
        length = self.chance.uniform(6, 13)
        beam = (0.8 + 0.32 * length) * self.chance.uniform(0.95, 1.05)
        area = length * beam * self.chance.uniform(1.6, 1.9)
        sizes = {"length_m": length, "beam_m": beam, "sail_area_m2": area}
        rounded = {name: Decimal(f"{size:.2f}") for name, size in sizes.items()}
        return Measurement(boat=boat, measured_on=FIRST_DAY, measured_by="The measurer", **rounded)

    @writing()
    def event(self, boats: int, system: str = Fleet.System.TCF) -> Event:
        """With all its boats in one fleet."""
        event = create_event(self.admin, Event(name=f"Series {Event.objects.count() + 1}"), ["Open"])
        event.scoring = {"discards_from": [4, 8]}
        event.save()
        event.fleets.update(system=system)
        fleet, entered = event.fleets.get(), self.chance.sample(self.boats, boats)
        audit.save_all(self.admin, [Entry(event=event, fleet=fleet, boat=boat) for boat in entered])
        return event

    def race(self, event: Event, day: date, finishers: int) -> Race:
        gun = datetime.combine(day, time(0, 0), self.club.zone)
        race = Race(
            event=event, number=event.races.count() + 1, date=day, wind_force=self.chance.randint(2, 5)
        )
        race = save_race(self.admin, race, {event.fleets.get().pk: (gun, Start.State.SET)})
        results = []
        for entry in event.entries.select_related("boat").order_by("pk")[:finishers]:
            elapsed_s = round(self.chance.gauss(5400, 200) / float(self.tcfs[entry.boat_id]))
            finished = Recorded(gun + timedelta(seconds=elapsed_s))
            results.append(
                (
                    Finish(race=race, entry=entry),
                    finished if self.chance.random() > 0.03 else Recorded(code="DNF"),
                )
            )
        record_finishes(self.admin, race, results)
        return race

    def publish(self, races: list[Race]) -> None:
        publish_results(self.admin, races[0].event, races)
