from typing import Any

from django import template
from django.db.models import Count, Q
from django.utils import timezone

from races.hearings import words
from races.hearings.limits import has_begun, limits_on_board, limits_to_show, loaded_starts
from races.hearings.shown import shown_cases
from races.models import Event, Race
from races.models.hearings import Case

register = template.Library()
register.filter(words.exact_moment)
register.filter(words.late_text)
register.filter(words.limit_text)


@register.inclusion_tag("races/hearings/protest_limit.html", takes_context=True)
def protest_limit(context: template.Context, race: Race) -> dict[str, Any]:
    """With the way in for a boat that has no row in the results."""
    starts = list(loaded_starts(race=race))
    if not any(map(has_begun, starts)):
        return {}
    limits, now = limits_to_show(race.event, starts), timezone.now()
    is_over = all(limit.start.is_final and not (limit.at and limit.at > now) for limit in limits)
    return {"race": race, "limits": [] if is_over else limits, "may": context.get("may")}


@register.inclusion_tag("races/hearings/waiting.html")
def hearings_waiting(event: Event | None = None) -> dict[str, Any]:
    """For the committee: of this event, or else of any."""
    cases = (event.cases if event else Case.objects).filter(outcome="")
    events = cases.values("event", "event__name").order_by("event")
    unanswered = Count("pk", filter=Q(hearing_at=None) | Q(withdrawal_asked_at__isnull=False))
    return {"events": events.annotate(count=Count("pk"), unanswered=unanswered), "names_event": not event}


@register.inclusion_tag("races/hearings/board.html")
def hearings_on_board(event: Event) -> dict[str, Any]:
    cases = shown_cases(event, event.cases.exclude(number=None).order_by("number"))
    waiting = [shown for shown in cases if not shown.case.outcome]
    return {
        "limits": limits_on_board(event),
        "hearings": sorted(
            waiting, key=lambda shown: (not shown.case.hearing_at, shown.case.hearing_at or 0)
        ),
        "decisions": [shown for shown in reversed(cases) if shown.case.outcome],
    }
