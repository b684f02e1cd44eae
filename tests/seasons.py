"""Made-up seasons: several events that the same boats sail, in order of arrival."""

from datetime import date, timedelta

from measurement.models import Boat
from races.championships.operations import save_championship
from races.entries.operations import enter_boats
from races.events.operations import create_event
from races.models import Championship, CountedEvent, Event, Race
from tests.builders import Regatta, boat

OPENING_DAY = date(2025, 4, 5)


def registered(actor, sail_number):
    return Boat.objects.filter(sail_number=sail_number).first() or boat(actor, sail_number)


def sail(regatta, order, **fields):
    """`order` is as they finish, a minute apart: "A B=C D:DNF" has B and C tied."""
    results = {}
    for minute, word in enumerate(order.split()):
        boats, _, code = word.partition(":")
        results |= dict.fromkeys(boats.split("="), code or f"15:{minute:02}:00")
    day = fields.pop("day", OPENING_DAY + timedelta(days=Race.objects.count()))
    return regatta.sail(results, day=day, **fields)


def event(actor, name, *orders, idle="", fleet="Open", options=None, final=True, **fields):
    """With a race for each of `orders`. The `idle` boats are entered and never come."""
    regatta = Regatta(actor, create_event(actor, Event(name=name), [fleet], options))
    regatta.event.fleets.update(system="arrival")
    named = [each for word in " ".join((*orders, idle)).split() for each in word.partition(":")[0].split("=")]
    enter_boats(actor, regatta.fleet, [registered(actor, each) for each in dict.fromkeys(named)])
    races = [sail(regatta, order, **fields) for order in orders]
    if final and races:
        regatta.publish(*races)
    return regatta


def championship(actor, *regattas, races=(), weights=(), **fields):
    counted = [
        CountedEvent(event=each.event, race_ids=[race.pk for race in races if race.event_id == each.event.pk])
        for each in regattas
    ]
    for each, weight in zip(counted, weights, strict=False):
        each.weight = weight
    return save_championship(actor, Championship(**{"name": "The year"} | fields), counted)
