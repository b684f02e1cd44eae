"""Two records that are likely one boat: by register number, by name and sizes, or by a former name."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal

from django.db.models import Q
from django.utils.translation import gettext as _

from handicap.scoring.sail_numbers import SailNumber
from handicap.text import squeezed
from measurement.models import Boat, FormerName, Measurement

Sizes = tuple[Decimal, ...]

# Two measurers of one hull differ by a few centimetres.
SAME_WITHIN = Decimal("0.02")


def sizes_of(measurement: Measurement) -> Sizes:
    """Length and beam, if the rule has them."""
    if measurement.length_m and measurement.beam_m:
        return measurement.length_m, measurement.beam_m
    with suppress(KeyError, ArithmeticError):
        return tuple(Decimal(measurement.inputs[name]) for name in ("length_m", "beam_m"))
    return ()


class Twins:
    """Boats are added one by one, with their measurements."""

    def __init__(self, former_names: Iterable[FormerName]) -> None:
        self._formerly = {(each.sail_key, each.name_key): each.boat for each in former_names}
        self._numbered: dict[str, list[Boat]] = defaultdict(list)
        self._named: dict[str, list[tuple[Boat, list[Sizes]]]] = defaultdict(list)

    def add(self, boat: Boat, measurements: Iterable[Measurement]) -> None:
        self._numbered[register_key(boat.register_number)].append(boat)
        self._named[squeezed(boat.name)].append((boat, list(filter(None, map(sizes_of, measurements)))))

    def of(self, boat: Boat, measurements: Iterable[Measurement]) -> list[tuple[Boat, str]]:
        """Each with the reason. Two register numbers make two boats."""
        number, own = register_key(boat.register_number), list(filter(None, map(sizes_of, measurements)))
        found = [(other, _("the same register number")) for other in self._numbered[number]] if number else []
        found += [
            (other, _("the same name and sizes"))
            for other, theirs in self._named[squeezed(boat.name)]
            if not (number and register_key(other.register_number))
            and any(_are_alike(one, two) for one in own for two in theirs)
        ]
        renamed = self._formerly.get((SailNumber.of(boat.sail_number).key, squeezed(boat.name)))
        if renamed and not found:
            found.append((renamed, _("this as a former name and sail number")))
        return [(other, why) for other, why in found if other != boat]


def register_key(written: str) -> str:
    return squeezed(written).lstrip("0")


def _are_alike(one: Sizes, other: Sizes) -> bool:
    return all(abs(a - b) <= SAME_WITHIN * a for a, b in zip(one, other, strict=True))


def with_register_number(written: str) -> list[Boat]:
    key = register_key(written)
    numbers = Boat.objects.exclude(register_number="").values_list("pk", "register_number") if key else ()
    return list(Boat.objects.filter(pk__in=[pk for pk, number in numbers if register_key(number) == key]))


def likely_twins(boat: Boat) -> list[tuple[Boat, str]]:
    twins = Twins(FormerName.objects.filter(sail_key=boat.sail_key))
    numbered = [other.pk for other in with_register_number(boat.register_number)]
    others = Boat.objects.filter(Q(name_key=boat.name_key) | Q(pk__in=numbered)).exclude(pk=boat.pk)
    for other in others.prefetch_related("measurements"):
        twins.add(other, other.measurements.all())
    return twins.of(boat, boat.measurements.all())


def twin_warning(other: Boat, why: str) -> str:
    said = _("Is this %(boat)s? She has %(why)s. If so, an administrator can merge the two.")
    return said % {"boat": other, "why": why}
