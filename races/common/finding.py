"""Fetching what a visitor may see. An event that is not public does not exist for her."""

from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse

from handicap.club.access.guards import may
from handicap.club.permissions import Permission
from races.models import Event, Race


def is_committee(request: HttpRequest) -> bool:
    return may(request, Permission.RUN_RACES)


def visible_events(request: HttpRequest) -> QuerySet[Event]:
    return Event.objects.all() if is_committee(request) else Event.objects.filter(is_public=True)


def visible_races(request: HttpRequest) -> QuerySet[Race]:
    return Race.objects.filter(event__in=visible_events(request)).select_related("event")


def find_event(request: HttpRequest, pk: int) -> Event:
    return get_object_or_404(visible_events(request), pk=pk)


def find_race(request: HttpRequest, pk: int) -> Race:
    return get_object_or_404(visible_races(request), pk=pk)


def manage_url(event: Event) -> str:
    return reverse("event-manage", args=[event.pk])


def listed_races(races: QuerySet[Race]) -> QuerySet[Race]:
    return races.prefetch_related("starts")
