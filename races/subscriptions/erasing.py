"""Taking a person out of the lists and the outbox."""

from collections.abc import Iterable

from django.db.models.functions import Lower

from handicap.club.models import Mail, Reader
from measurement.erasing.eraser import Eraser
from measurement.reminders.operations import forget_former_owners


def erase_from_mail(eraser: Eraser) -> None:
    """Only a whole address counts: a name that is part of one may be somebody else's."""
    unsent = Mail.objects.exclude(to="")
    known = {*Reader.objects.values_list("address", flat=True), *unsent.values_list("to", flat=True)}
    erase_addresses(address for address in known if not eraser.text(address))
    eraser.records(unsent, "subject", "body")
    forget_former_owners()


def erase_addresses(addresses: Iterable[str]) -> None:
    """That he stopped the reminders is kept for as long as another boat has his address."""
    erased = {address.lower() for address in addresses if address}
    Reader.objects.filter(kind=Reader.Kind.RESULTS, address__in=erased).delete()
    Mail.objects.alias(address=Lower("to")).filter(address__in=erased).delete()
