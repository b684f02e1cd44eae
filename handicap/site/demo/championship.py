"""The rest of a made-up season: an opening weekend, twelve Wednesdays, and the championship over them."""

from datetime import date, datetime, time, timedelta
from random import Random

from handicap.club.models import Club, User
from handicap.scoring.model import Options
from handicap.site.demo.racing import VENUE, plan, sail, with_two_fleets
from measurement.models import Boat
from races.championships.operations import publish_championship, save_championship
from races.models import Championship, CountedEvent, Event, Prize, Race, Trophy
from races.prizes.operations import save_prize, save_trophy
from races.publishing.operations import publish_results
from races.studies.demo_bias import DEMO_DESCRIPTION, DEMO_TYPE

WEDNESDAYS, WEDNESDAY = 12, 2
WIND_FORCES = (3, 4, 2, 5, 3, 4)


def add_championship(committee: User, club: Club, boats: list[Boat], series: Event) -> None:
    chance, yesterday = Random(1965), club.today() - timedelta(days=1)
    last = yesterday - timedelta(days=(yesterday.weekday() - WEDNESDAY) % 7)
    days = [last - timedelta(weeks=weeks) for weeks in reversed(range(WEDNESDAYS))]

    def sailed(name: str, entered: list[Boat], options: Options, on: list[date], at: time) -> Event:
        new = Event(name=name, venue=VENUE, description=DEMO_DESCRIPTION)
        event = with_two_fleets(committee, new, entered, options)
        for number, day in enumerate(on, 1):
            race = Race(event=event, number=number, date=day, wind_force=chance.choice(WIND_FORCES))
            sail(committee, plan(committee, race, datetime.combine(day, at, club.zone)), chance)
        publish_results(committee, event, list(event.races.all()))
        return event

    weekend = [days[0] - timedelta(days=before) for before in (4, 3)]
    opening = sailed("Openingswedstrijden", boats[:20], Options(), weekend, time(11))
    evenings = sailed("Woensdagavonden", boats[:24:2], Options(discards_from=(4, 8, 12)), days, time(19))
    save_prize(
        committee, Prize(event=opening, name="Blauwe wimpel", kind=Prize.Kind.FIRST_HOME, race_number=1)
    )

    new = Championship(name="Clubkampioenschap", count_best=2, minimum_races=2)
    year = save_championship(
        committee, new, [CountedEvent(event=each) for each in (opening, evenings, series)]
    )
    save_prize(committee, Prize(championship=year, name=f"Beste {DEMO_TYPE}", boat_type=DEMO_TYPE))
    save_prize(committee, Prize(championship=year, name="Zilveren Zwaard", fleet_name="Grote klasse"), True)
    trophy = Trophy.objects.get()
    trophy.earlier_winners = "\n".join(f"{last.year - n} {boat}" for n, boat in enumerate(boats[-3:], 1))
    save_trophy(committee, trophy)
    publish_championship(committee, year)
