"""What follows here from changes elsewhere."""

from typing import Any

from django.dispatch import receiver

from measurement.boats.signals import erasing, merging
from measurement.erasing.eraser import Eraser
from measurement.models import Boat
from races.hearings.erasing import erase_person
from races.models.hearings import Case, Measure


@receiver(merging)
def move_her_cases(boat: Boat, into: Boat, **_signal: Any) -> None:
    Case.objects.filter(boat=boat).update(boat=into)
    Case.objects.filter(against=boat).update(against=into)
    Measure.objects.filter(boat=boat).update(boat=into)


@receiver(erasing)
def erase_from_cases(boat: Boat, eraser: Eraser, **_signal: Any) -> None:
    erase_person(boat, eraser)
