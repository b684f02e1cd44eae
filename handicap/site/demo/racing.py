"""A made-up series that is over, and a regatta of which one race is being sailed."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from random import Random

from django.utils import timezone

from handicap.club.models import Club, User
from handicap.scoring.codes import Code
from handicap.scoring.model import Basis, Options
from measurement.models import Boat
from races.entries.operations import enter_boats
from races.events.operations import create_event, save_fleet
from races.finishes.operations import check_in, record_finishes
from races.models import Event, Fleet, Race, Start
from races.models.recorded import Recorded
from races.publishing.operations import publish_results
from races.ratings.roster import roster
from races.starts.operations import save_race
from races.studies.demo_bias import DEMO_DESCRIPTION, DEMO_LEAD_S, DEMO_TYPE

VENUE = "Het Wijde Water"
SMALL_BOATS_M = 7
CREW, LUCK = 0.0125, 0.025
WINDS = ((3, "SW"), (4, "W"), (2, "E"), (5, "NW"), (3, "S"))
MISHAPS = (Code.DNF, Code.OCS, Code.RET, Code.DSQ)


def add_finished_series(committee: User, club: Club, boats: list[Boat], chance: Random) -> Event:
    options = Options(discards_from=(4,), non_finishers=Basis.STARTING_AREA)
    new = Event(name="Clubcompetitie", venue=VENUE, description=DEMO_DESCRIPTION)
    event = with_two_fleets(committee, new, boats[::2] + boats[19:20], options)
    for number, (force, direction) in enumerate(WINDS, 1):
        day = club.today() - timedelta(weeks=len(WINDS) + 1 - number)
        race = Race(event=event, number=number, date=day, wind_force=force, wind_direction=direction)
        if number == 2:
            race.water, race.current_speed = "tidal", Decimal("0.75")
        race = plan(committee, race, datetime.combine(day, time(13), club.zone))
        sail(committee, race, chance)
        publish_results(committee, event, [race])
    return event


def add_regatta_in_progress(committee: User, club: Club, boats: list[Boat], chance: Random) -> Event:
    event = with_two_fleets(
        committee, Event(name="Open Kampioenschap", venue="De Ronde Plas"), boats, Options()
    )
    save_fleet(committee, Fleet(event=event, name="Algemeen", kind=Fleet.Kind.OVERALL))
    # On the minute, so that the same boats are still racing whenever the demo is made.
    now = timezone.now().astimezone(club.zone).replace(second=0, microsecond=0)
    started = now - timedelta(minutes=68)
    race = Race(event=event, number=1, date=started.date(), wind_force=4, wind_direction="SW")
    sail(committee, plan(committee, race, started), chance, now)
    for number in (2, 3):
        day: date = club.today() + timedelta(days=7 * (number - 1))
        plan(
            committee, Race(event=event, number=number, date=day), datetime.combine(day, time(11), club.zone)
        )
    return event


def with_two_fleets(committee: User, event: Event, boats: list[Boat], options: Options) -> Event:
    small, large = create_event(committee, event, ["Kleine klasse", "Grote klasse"], options).fleets.all()
    enter_boats(
        committee,
        small,
        [boat for boat in boats if (boat.measurements.all()[0].length_m or 0) < SMALL_BOATS_M],
    )
    enter_boats(committee, large, boats)
    return event


def plan(committee: User, race: Race, first_start: datetime) -> Race:
    fleets = race.event.fleets.filter(kind=Fleet.Kind.STARTING)
    starts = {
        fleet.pk: (first_start + timedelta(minutes=10 * index), Start.State.SET)
        for index, fleet in enumerate(fleets)
    }
    return save_race(committee, race, starts)


def sail(committee: User, race: Race, chance: Random, now: datetime | None = None) -> None:
    """Until `now`. Each boat sails to her rating, give or take her crew, her luck and the declared bias."""
    results = []
    for runner in roster(race):
        if chance.random() < 0.1 or not runner.start.at or not runner.rating:
            continue
        boat, finish = runner.entry.boat, runner.finish
        speed = float(runner.rating) * (1 + DEMO_LEAD_S / 3600 * (boat.type == DEMO_TYPE))
        elapsed_s = round(3720 / speed * Random(boat.name).gauss(1, CREW) * chance.gauss(1, LUCK))
        finished_at = runner.start.at + timedelta(seconds=elapsed_s)
        mishap = chance.choice(MISHAPS) if chance.random() < 0.07 else None
        if now and finished_at > now:
            check_in(committee, race, runner.entry)
        else:
            finish.came, finish.checked_in_at = True, runner.start.at
            results.append((finish, Recorded(None if mishap is Code.DNF else finished_at, mishap or "")))
    record_finishes(committee, race, results)
