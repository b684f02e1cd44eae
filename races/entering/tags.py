"""Entering, on the pages of other rooms."""

from typing import Any

from django import template
from django.db.models import Count, Q
from django.http import HttpRequest
from django.utils import timezone

from races.common.finding import visible_events
from races.common.own_links import own_tokens
from races.entering.places import Places, is_open
from races.models import EntryRequest, Event

register = template.Library()


@register.inclusion_tag("races/entering/invitation.html")
def entry_invitation(event: Event) -> dict[str, Any]:
    return {"event": event, "places": Places.of(event) if is_open(event) else None}


@register.inclusion_tag("races/entering/open_events.html")
def events_to_enter(request: HttpRequest) -> dict[str, Any]:
    events = visible_events(request).filter(takes_entries=True)
    return {"events": events.exclude(entries_close_on__lt=timezone.localdate()).order_by("id")}


@register.inclusion_tag("races/entering/to_answer.html")
def requests_waiting(event: Event | None = None) -> dict[str, Any]:
    """Of this event, or of all."""
    unanswered = Q(entry_requests__state=EntryRequest.State.NEW) | Q(entry_requests__is_changed=True)
    events = Event.objects.filter(Q(pk=event.pk) if event else Q(), unanswered)
    places = Places.of(event) if event and event.most_entries else None
    return {
        "events": events.annotate(unanswered=Count("entry_requests")).order_by("id"),
        "event": event,
        "has_free_place": places and places.has_room_for_waiting,
    }


@register.inclusion_tag("races/entering/own_requests.html")
def own_requests(request: HttpRequest, event: Event | None = None) -> dict[str, Any]:
    """Those that were sent from this device: for that event, or for any that is not over."""
    to_sail = Q(races=None) | Q(races__date__gte=timezone.localdate())
    events = visible_events(request).filter(Q(pk=event.pk) if event else to_sail)
    hers = EntryRequest.objects.filter(token__in=own_tokens(request), event__in=events)
    # "Has withdrawn" beside a boat that is entered would mislead.
    hers = hers.select_related("event", "boat")
    return {"requests": [asked for asked in hers if asked.is_open or not asked.is_entered_otherwise()]}
