"""Fleets whose personal handicaps a later series goes on from."""

from collections.abc import Iterable, Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.messages import InputError, say
from races.common.concerns import Concern
from races.models import Fleet


def refuse_if_carried_from(fleets: Iterable[Fleet]) -> None:
    """Before they are removed."""
    if later := Fleet.objects.filter(carries_over_from__in=list(fleets)).first():
        raise InputError(
            "%(fleet)s in %(event)s takes its personal handicaps from here. Change that first.",
            fleet=later.name,
            event=later.event.name,
        )


def broken_carry_overs(fleets: Iterable[Fleet]) -> Iterator[Concern]:
    for fleet in fleets:
        earlier = fleet.carries_over_from
        if earlier and fleet.system == Fleet.System.PERSONAL != earlier.system:
            message = say(
                "Nothing carries over into %(fleet)s, because %(event)s is no longer on personal handicaps.",
                fleet=fleet.name,
                event=earlier.event.name,
            )
            yield Concern(message, reverse("fleet-carry-over", args=[fleet.pk]), _("Carry handicaps over"))
