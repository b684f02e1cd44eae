"""What the register's pages say about races."""

from datetime import date
from typing import Any

from django import template
from django.http import HttpRequest

from handicap.club.access.guards import may
from handicap.club.permissions import Permission
from handicap.rule.formulas.model import Working
from handicap.rule.tcf import Rating
from measurement.models import Boat, Measurement
from races.common.finding import is_committee
from races.models import Event, Finish
from races.models.events import certificate_key
from races.models.results import KeptRating, Source
from races.rescoring.touched import Touched, ratings_used, touched

MOST_LISTED = 12

register = template.Library()


def _listed(request: HttpRequest, found: list[Touched]) -> dict[str, Any]:
    seen = [each for each in found if each.used.race.event.is_public or is_committee(request)][:MOST_LISTED]
    return {"listed": seen, "others": len(found) - len(seen), "count": len(found)}


@register.inclusion_tag("races/rescoring/to_rescore.html")
def races_to_rescore(request: HttpRequest, boat: Boat) -> dict[str, Any]:
    found = (
        touched(Finish.objects.filter(entry__boat=boat)) if may(request, Permission.DECLARE_RATINGS) else []
    )
    return _listed(request, found) | {"boat": boat, "may_rescore": is_committee(request)}


@register.inclusion_tag("races/rescoring/in_period.html")
def races_in_period(
    request: HttpRequest, measurement: Measurement, rating: Rating | Working, period: tuple[date, date]
) -> dict[str, Any]:
    """Those that a certificate which is about to be issued would touch."""
    hers = Finish.objects.filter(entry__boat=measurement.boat_id, entry__sail_plan=measurement.sail_plan)
    new = KeptRating(rating.tcf, Source.CERTIFICATE, bands=rating.bands)
    wanted = certificate_key(measurement.own_rule_id)
    used = (each for each in ratings_used(hers.filter(race__date__range=period)) if each.key == wanted)
    differing = (
        each for each in used if each.kept.in_band(each.race.wind_band) != new.in_band(each.race.wind_band)
    )
    return _listed(request, [Touched(each, new) for each in differing])


@register.inclusion_tag("races/rescoring/entered_twice.html")
def events_of_both(boat: Boat, other: Boat) -> dict[str, Any]:
    return {"events": Event.objects.filter(entries__boat=boat).filter(entries__boat=other)}
