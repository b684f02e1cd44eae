"""What follows for requests when boats are merged or a person is erased."""

from typing import Any

from django.dispatch import receiver

from measurement.boats.signals import erasing, merging
from measurement.erasing.eraser import Eraser
from measurement.models import Boat
from races.models import EntryRequest
from races.subscriptions.erasing import erase_addresses


@receiver(merging)
def follow_the_merged_boat(boat: Boat, into: Boat, **_signal: Any) -> None:
    EntryRequest.objects.filter(boat=boat).update(boat=into)


@receiver(erasing)
def erase_from_requests(boat: Boat, eraser: Eraser, **_signal: Any) -> None:
    """He may have given other contact details than the register had."""
    hers = EntryRequest.objects.filter(boat=boat)
    his = [asked.pk for asked in hers if any(eraser.text(each) != each for each in (asked.helm, asked.email))]
    erase_addresses(hers.filter(pk__in=his).values_list("email", flat=True))
    hers.filter(pk__in=his).update(**dict.fromkeys(EntryRequest.CONTACT, ""))
    eraser.records(hers, "helm", *EntryRequest.CONTACT)
