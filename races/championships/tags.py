"""Championships on the pages of other rooms."""

from datetime import timedelta
from typing import Any

from django import template
from django.db.models import Exists, Max, OuterRef, Q, Subquery
from django.http import HttpRequest
from django.utils import timezone

from races.championships.finding import visible_championships
from races.championships.outcome import outcome_of
from races.championships.season import Season
from races.models import Championship, ChampionshipPublication, Event, Publication

register = template.Library()
ROWS = "races/championships/rows.html"
REMINDED_FOR = timedelta(weeks=4)  # on the front page


@register.inclusion_tag(ROWS)
def championships_of(request: HttpRequest, event: Event) -> dict[str, Any]:
    return {"championships": visible_championships(request).filter(counted__event=event), "is_of_event": True}


@register.inclusion_tag(ROWS)
def championships_in(request: HttpRequest, year: int | None = None) -> dict[str, Any]:
    """Each belongs to the year of its last race. Without a year: from the latest that has begun."""
    today = timezone.localdate()
    found = visible_championships(request).annotate(last=Max("counted__event__races__date", default=today))
    years = {each: each.last.year for each in found.order_by("-last", "-id")}
    since = year or max((own for own in years.values() if own <= today.year), default=today.year)
    return {
        "championships": [each for each, own in years.items() if own == since or (own > since and not year)]
    }


@register.inclusion_tag("races/championships/to_correct.html")
def championships_to_correct(event: Event | None = None) -> dict[str, Any]:
    """Of this event, or of all. Only those with a recent correction in an event are worked out."""
    since = timezone.now() - REMINDED_FOR
    corrections = Publication.objects.exclude(reason="").filter(
        Q(event=event) if event else Q(published_at__gt=since),
        event__counted_in__championship=OuterRef("pk"),
        published_at__gt=OuterRef("published_at"),
    )
    latest = ChampionshipPublication.objects.filter(championship=OuterRef("pk")).values("published_at")[:1]
    found = Championship.objects.annotate(published_at=Subquery(latest)).filter(Exists(corrections))
    return {"championships": [each for each in found if outcome_of(Season(each)).corrections]}


@register.inclusion_tag("races/championships/affected.html")
def championships_affected(event: Event) -> dict[str, Any]:
    """For the preview of a correction."""
    return {"championships": Championship.objects.filter(counted__event=event).exclude(publications=None)}
