"""The front page and the calendar."""

from functools import partial

from django.db.models import Max, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from handicap.club.access.guards import shared
from handicap.club.access.middleware import club_of
from handicap.club.models import User
from handicap.toolkit.downloads import download
from handicap.toolkit.pages import absolute_url
from measurement.models import Boat, Certificate
from races.common.finding import find_event, listed_races, visible_events, visible_races
from races.events.calendar_feed import calendar_feed
from races.models import Race

LISTED = 5


@shared
def home(request: HttpRequest) -> HttpResponse:
    if not club_of(request).is_set_up:
        return render(request, "club/setup/not_set_up.html")
    today = timezone.localdate()
    races = listed_races(visible_races(request))
    events = visible_events(request).annotate(last=Max("races__date", default=today)).order_by("-last", "-id")
    context = {
        "today": races.filter(date=today),
        "upcoming": races.filter(date__gt=today).order_by("date", "number")[:LISTED],
        "recent": races.filter(date__lt=today).order_by("-date", "-number")[:LISTED],
        "events": events[:LISTED],
    }
    if request.user.is_authenticated and not Race.objects.exists():
        done = {"people": User.objects.count() > 1, "boats": Boat.objects.exists()}
        return render(
            request,
            "races/events/home.html",
            context | {"done": done | {"certificates": Certificate.objects.exists()}},
        )
    return render(request, "races/events/home.html", context)


@shared
def calendar(request: HttpRequest) -> HttpResponse:
    races, this_year = visible_races(request), timezone.localdate().year
    years = [day.year for day in races.dates("date", "year")]
    nearest = min(years, key=lambda year: abs(year - this_year), default=this_year)
    year = next((year for year in years if str(year) == request.GET.get("year")), nearest)
    context = {
        "year": year,
        "years": years,
        "races": listed_races(races).filter(date__year=year).order_by("date", "event", "number"),
        "events": visible_events(request).filter(Q(races=None) | Q(races__date__year=year)).distinct(),
    }
    return render(request, "races/events/calendar.html", context)


@shared
def feed(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    races: QuerySet[Race] = (
        visible_races(request).prefetch_related("starts__fleet").order_by("date", "number")
    )
    event = find_event(request, pk) if pk is not None else None
    name = event.name if event else club_of(request).name
    return download(
        calendar_feed(name, races.filter(event=event) if event else races, partial(absolute_url, request)),
        name,
        "ics",
    )
