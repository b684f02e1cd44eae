from datetime import timedelta
from typing import Any

from django import template
from django.db.models import Count, F, Q
from django.http import HttpRequest
from django.utils import timezone

from measurement.models import Boat
from races.common.own_links import own_tokens
from races.hearings import words
from races.hearings.limits import has_begun, limits_on_board, limits_to_show, loaded_starts
from races.hearings.shown import ShownCase, shown_cases
from races.models import Event, Race
from races.models.hearings import Case

SHOWN_AFTER_DECISION = timedelta(weeks=2)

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


@register.simple_tag
def possible_doubles(case: Case) -> list[Case]:
    return [other for other in case.race.cases.exclude(pk=case.pk) if other.subject == case.subject]


def _to_be_heard(event: Event) -> list[ShownCase]:
    waiting = event.cases.filter(outcome="").exclude(number=None)
    return shown_cases(event, waiting.order_by(F("hearing_at").asc(nulls_last=True), "number"))


@register.inclusion_tag("races/hearings/schedule.html")
def hearings_to_come(event: Event) -> dict[str, Any]:
    return {"hearings": _to_be_heard(event)}


@register.inclusion_tag("races/hearings/board.html")
def hearings_on_board(event: Event) -> dict[str, Any]:
    decided = event.cases.exclude(outcome="").exclude(number=None).order_by("-number")
    return {"limits": limits_on_board(event), "decisions": shown_cases(event, decided)}


@register.inclusion_tag("races/hearings/on_screen.html")
def hearings_on_screen(event: Event) -> dict[str, Any]:
    """The limits that are known and still running, and the schedule."""
    running = [limit for limit in limits_on_board(event) if limit.at and limit.at > timezone.now()]
    return {"limits": running, "hearings": _to_be_heard(event)}


@register.inclusion_tag("races/hearings/own_cases.html")
def own_cases(request: HttpRequest, race: Race | None = None) -> dict[str, Any]:
    """What was sent from this device and is not long decided: about that race, or about any."""
    cases = race.cases if race else Case.objects
    sent = cases.filter(token__in=own_tokens(request)).select_related("event", "race")
    return {"sent": sent.exclude(decided_at__lt=timezone.now() - SHOWN_AFTER_DECISION)}


@register.inclusion_tag("races/hearings/called.html")
def calls_to_hearings(request: HttpRequest, boat: Boat) -> dict[str, Any]:
    """Those on the board that are about her boat, and were not sent from this device."""
    on_board = Case.objects.filter(outcome="", number__isnull=False, event__is_public=True)
    called = on_board.filter(Q(boat=boat) | Q(against=boat)).exclude(token__in=own_tokens(request))
    return {"called": called.select_related("event", "race")}
