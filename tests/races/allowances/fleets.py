from datetime import timedelta
from decimal import Decimal

from races.events.operations import save_fleet
from races.models import Event
from tests.builders import Regatta, declare, today

KINDS = {"tod": "phrf", "personal": "declared"}


def next_week():
    return today() + timedelta(weeks=1)


def constants(system):
    return {"phrf_a": Decimal(650), "phrf_b": Decimal(550)} if system == "phrf" else {}


def on_system(admin, system, ratings, options=None, **fields):
    """One fleet, on declared ratings by sail number."""
    regatta = Regatta.of(admin, dict.fromkeys(ratings), options)
    fleet = regatta.fleet
    vars(fleet).update(system=system, **constants(system), **fields)
    save_fleet(admin, fleet)
    for sail_number, value in ratings.items():
        declare(admin, regatta.entry(sail_number).boat, value, kind=KINDS.get(system, system))
    return regatta


def set_event(regatta, **fields):
    Event.objects.filter(pk=regatta.event.pk).update(**fields)
    regatta.event.refresh_from_db()
