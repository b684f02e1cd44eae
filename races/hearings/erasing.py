"""What sailors wrote, and how to reach them, does not stay for ever. The decisions do."""

from django.db.models import Q

from handicap.toolkit.writing import writing
from measurement.erasing.eraser import Eraser
from measurement.models import Boat
from races.common.retention import long_over
from races.models.hearings import Case
from races.subscriptions.erasing import erase_addresses

NOTHING = dict.fromkeys(Case.PRIVATE, "")


def erase_old_cases() -> None:
    with writing():
        Case.objects.filter(long_over("received_at")).exclude(**NOTHING).update(**NOTHING)


def erase_person(boat: Boat, eraser: Eraser) -> None:
    """He may have signed in another spelling, so of her cases only another's open one keeps its text."""
    hers = Q(event__in=boat.entries.values("event")) | Q(boat=boat) | Q(against=boat)
    for case in Case.objects.filter(hers):
        signed = [case.name, case.email, case.phone]
        if is_his := eraser.within(signed) != signed:
            erase_addresses([case.email])
        if is_his or (case.boat_id == boat.pk and case.outcome):
            Case.objects.filter(pk=case.pk).update(**NOTHING)
    eraser.records(Case.objects.filter(hers), "statement", "grounds", "place")
