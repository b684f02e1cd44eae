"""Which boat of the register a sailor has described."""

from django.db.models import Q

from handicap.messages import InputError
from handicap.scoring.sail_numbers import SailNumber
from handicap.text import squeezed
from measurement.boats.matching import BoatIndex
from measurement.models import Boat
from races.models import EntryRequest


def register_for(asked: EntryRequest) -> BoatIndex:
    number = SailNumber.of(asked.sail_number)
    return BoatIndex(Boat.objects.filter(sail_key__contains=number.number or number.key))


def known_boat(asked: EntryRequest, register: BoatIndex) -> Boat | None:
    """Only if sail number and name both agree."""
    try:
        return asked.boat or register.find(asked.sail_number, asked.name)
    except InputError:
        return None


def lookalikes(asked: EntryRequest, register: BoatIndex) -> list[Boat]:
    """Those with her sail number, among which the committee must choose."""
    return [] if known_boat(asked, register) else register.with_number(asked.sail_number, loosely=True)


def candidates(asked: EntryRequest) -> list[Boat]:
    """For the committee to choose from: by sail number, or by name."""
    numbered = [boat.pk for boat in register_for(asked).with_number(asked.sail_number, loosely=True)]
    return list(Boat.objects.filter(Q(pk__in=[*numbered, asked.boat_id]) | Q(name_key=squeezed(asked.name))))


def has_papers(boat: Boat) -> bool:
    """One that came in only through a request has none."""
    return boat.measurements.exists() or boat.declared_ratings.exists()
