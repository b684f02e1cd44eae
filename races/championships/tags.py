"""Championships on the pages of other rooms."""

from typing import Any

from django import template
from django.db.models import Max
from django.http import HttpRequest
from django.utils import timezone

from races.championships.finding import visible_championships
from races.championships.outcome import outcome_of
from races.championships.season import Season
from races.models import Championship, Event

register = template.Library()
ROWS = "races/championships/rows.html"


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
def championships_to_correct(event: Event) -> dict[str, Any]:
    """Only those that were published before this event's last correction are worked out."""
    corrected_at = event.publications.exclude(reason="").values_list("published_at", flat=True).first()
    found = Championship.objects.filter(counted__event=event).annotate(at=Max("publications__published_at"))
    earlier = found.filter(at__lt=corrected_at) if corrected_at else ()
    return {"championships": [each for each in earlier if outcome_of(Season(each)).corrections]}
