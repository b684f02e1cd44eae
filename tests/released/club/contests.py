"""Championships, prizes, and handicaps that go on in the next series."""

from decimal import Decimal

from handicap.scoring.place_points import PointSystem
from races.championships.operations import publish_championship, save_championship
from races.models import Championship, CountedEvent, Prize
from races.planning.operations import copy_event
from races.prizes.operations import save_prize
from races.starts.operations import set_course
from tests.builders import Regatta
from tests.released.club.racing import days_ago


def add_championships(admin, eventful, mixed):
    """Unlike the demo's, it ranks helms race by race, and has been corrected."""

    def counted():
        chosen = list(eventful.event.races.values_list("pk", flat=True)[:2])
        return [
            CountedEvent(event=eventful.event, race_ids=chosen),
            CountedEvent(event=mixed.event, weight=Decimal("1.5"), discardable=False),
        ]

    cup = Championship(name="Schippersbeker", per_race=True, by_helm=True, is_public=False, prize_places=1)
    cup.points, cup.count_best, cup.minimum_races = PointSystem.BONUS.value, 3, 2
    cup.fleet_names = {"Wit": "Open", "Klassenregel": "Open", "PHRF": "", "Tijd op afstand": ""}
    publish_championship(admin, save_championship(admin, cup, counted()))
    mixed.finish(mixed.event.races.get(number=2), {"E 3": "14:58:00"})
    mixed.publish(reason="Tijd verkeerd overgenomen")
    publish_championship(admin, cup, "Tijd verkeerd overgenomen")
    save_prize(admin, Prize(event=eventful.event, name="Waaibeker", fleet_name="Wit"), is_trophy=True)
    save_prize(admin, Prize(event=eventful.event, name="Dagprijs", race_number=2, places=2))


def add_carried_handicaps(admin, earlier):
    copied = copy_event(admin, earlier.event, "Rekenregatta II", days_ago(4), entries=True, carry_over=True)
    regatta = Regatta(admin, copied.event)
    race = regatta.event.races.first()
    set_course(admin, race.starts.get(), {"distance_nm": Decimal(5)})
    regatta.publish(regatta.finish(race, {"E 1": "15:01:00", "E 2": "15:06:30", "E 3": "15:15:40"}))
