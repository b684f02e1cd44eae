"""The front page and the calendar."""

from datetime import date, timedelta
from functools import partial
from typing import Any

from django.db.models import Max, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from handicap.club.access.guards import shared
from handicap.club.access.middleware import club_of
from handicap.toolkit.downloads import download
from handicap.toolkit.pages import absolute_url
from races.common.finding import find_event, is_committee, listed_races, visible_events, visible_races
from races.events.calendar_feed import Appointment, calendar_feed
from races.events.first_steps import first_steps
from races.events.next_step import Step, When, next_steps
from races.models import Event, Race, Start

LISTED, LISTED_EVENTS, LED_WITH = 5, 12, 2
# The front page lets go of an event this long after its last race. Its own page does not.
FOLLOWED_FOR = timedelta(weeks=4)


@shared
def home(request: HttpRequest) -> HttpResponse:
    if not club_of(request).is_set_up:
        return render(request, "club/setup/not_set_up.html")
    today = timezone.localdate()
    races, events = listed_races(visible_races(request)), _with_last_day(visible_events(request))
    years = [day.year for day in visible_races(request).dates("date", "year")]
    # Until the new year has races, the last one is still the season that sailors look for.
    season = min(today.year, max(years, default=today.year))
    past_years = [year for year in reversed(years) if year < season]
    since = min(date(season, 1, 1), today - FOLLOWED_FOR)  # a winter series does not stop at New Year
    current = events.filter(Q(last=None) | Q(last__gte=since))
    past = events.filter(last__lt=since).order_by("last", "id")
    steps = _pressing_steps(events, today) if is_committee(request) else []
    led_with = [step.race.pk for step in steps if step.race]
    context = {
        "steps": steps,
        "first_steps": first_steps(request),
        "today": races.filter(date=today).exclude(pk__in=led_with),
        "upcoming": races.filter(date__gt=today).order_by("date", "number", "id")[:LISTED],
        "recent": races.filter(date__lt=today, date__gte=since).order_by("-date", "-number", "-id")[:LISTED],
        "events": sorted(current, key=lambda event: abs((event.last or today) - today))[:LISTED_EVENTS],
        "past_years": past_years,
        "past_events": past.filter(last__year=past_years[0]) if past_years else (),
        "has_races": bool(years),
        "now": today,
    }
    return render(request, "races/events/home.html", context)


def _with_last_day(events: QuerySet[Event]) -> QuerySet[Any]:
    return events.annotate(last=Max("races__date")).order_by("-id")


def _pressing_steps(events: QuerySet[Any], today: date) -> list[Step]:
    """All of today's, or else the few that come first."""
    # A fleet can resail after the last race's own day.
    resailing = Start.objects.filter(at__date__gte=today, attempt__gt=1).values("race__event")
    followed = events.filter(Q(last=None) | Q(last__gte=today - FOLLOWED_FOR) | Q(pk__in=resailing))
    steps = [step for step in next_steps(list(followed)) if step.when is not When.OVER]
    return [step for step in steps if step.when is When.TODAY] or steps[:LED_WITH]


@shared
def calendar(request: HttpRequest) -> HttpResponse:
    races, today = visible_races(request), timezone.localdate()
    years = [day.year for day in races.dates("date", "year")]
    nearest = min(years, key=lambda year: abs(year - today.year), default=today.year)
    year = next((year for year in years if str(year) == request.GET.get("year")), nearest)
    of_year = Q(pk__in=races.filter(date__year=year).values("event"))
    shown_years = [each for each in years if each >= nearest or each == year]
    context = {
        "year": year,
        "years": shown_years,
        "past_years": [each for each in reversed(years) if each not in shown_years],
        "races": listed_races(races).filter(date__year=year).order_by("date", "event", "number"),
        "events": _with_last_day(visible_events(request)).filter(
            of_year | Q(last=None) if year >= nearest else of_year
        ),
        "now": today,
    }
    return render(request, "races/events/calendar.html", context)


@shared
def feed(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    races: QuerySet[Race] = (
        visible_races(request).prefetch_related("starts__fleet").order_by("date", "number", "id")
    )
    event = find_event(request, pk) if pk is not None else None
    name = event.name if event else club_of(request).name
    appointments = map(Appointment.of_race, races.filter(event=event) if event else races)
    return download(calendar_feed(name, appointments, partial(absolute_url, request)), name, "ics")
