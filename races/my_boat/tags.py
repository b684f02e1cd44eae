from datetime import datetime
from typing import Any

from django import template
from django.http import HttpRequest
from django.urls import reverse

from handicap.toolkit.pages import absolute_url
from handicap.toolkit.wording import clock
from measurement.models import Boat
from races.common.chosen_boat import chosen_boat
from races.common.finding import visible_events
from races.my_boat.plots import races_plot, seasons_plot
from races.my_boat.seasons import seasons_of

MOST_OTHER_EVENTS = 8

register = template.Library()


@register.filter
def start_time(at: datetime) -> str:
    """In a pursuit race the seconds count."""
    return clock(at).removesuffix(":00")


@register.inclusion_tag("races/my_boat/choose.html", takes_context=True)
def choose_boat(context: template.Context, boat: Boat) -> dict[str, Any]:
    is_hers = chosen_boat(context["request"]) == boat
    return {"boat": boat, "is_hers": is_hers, "csrf_token": context["csrf_token"]}


@register.inclusion_tag("races/my_boat/calendar.html")
def boat_calendar(request: HttpRequest, boat: Boat) -> dict[str, Any]:
    """A calendar app subscribes to a webcal address, where it would import any other only once."""
    feed = absolute_url(request, reverse("boat-calendar", args=[boat.pk]))
    return {"feed": feed, "subscription": f"webcal:{feed.partition(':')[2]}"}


@register.inclusion_tag("races/my_boat/seasons.html")
def boat_seasons(request: HttpRequest, boat: Boat) -> dict[str, Any]:
    """One season in full, which is her last unless `?season=` names another."""
    events = visible_events(request).filter(entries__boat=boat)
    seasons = seasons_of(boat, events)
    asked = [season for season in seasons if str(season.year) == request.GET.get("season")]
    shown = next(iter(asked or seasons), None)
    ranked_in = {series.event_pk for season in seasons for series in season.series}
    return {
        "seasons": seasons,
        "shown": shown,
        "races_plot": shown and races_plot(shown),
        "seasons_plot": seasons_plot(seasons),
        "others": events.exclude(pk__in=ranked_in)[:MOST_OTHER_EVENTS]
        if seasons[:1] in ([], [shown])
        else (),
    }
