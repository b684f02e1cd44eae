"""Choosing a boat, the card that the front page then fetches, and her calendar."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control

from handicap.club.access.guards import public
from handicap.toolkit.downloads import download
from handicap.toolkit.pages import absolute_url, page_of, search_text
from measurement.boats.finding import boat_or_404, find_boat
from measurement.boats.register import matching
from measurement.models import Boat
from races.common import own_links
from races.common.chosen_boat import COOKIE, chosen_boat, remember
from races.events.calendar_feed import Appointment, calendar_feed
from races.my_boat.expiry import running_out
from races.my_boat.latest import latest_result
from races.ratings.own_starts import leading_starts, own_starts, starts_to_come


@public
@cache_control(private=True, no_cache=True)
def my_boat(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        return _choose(request)
    boat, searched = chosen_boat(request), search_text(request)
    context: dict[str, Any] = _card(boat) if boat else {"is_gone": COOKIE in request.COOKIES}
    if searched or not boat:
        context["page"] = page_of(request, matching(Boat.objects.filter(is_active=True), searched))
    response = render(request, "races/my_boat/my_boat.html", context | {"searched": searched})
    # Renewed at each visit, and put right after a merge or a removal.
    return remember(response, boat) if COOKIE in request.COOKIES else response


def _card(boat: Boat) -> dict[str, Any]:
    to_come = starts_to_come(boat)
    return {
        "boat": boat,
        "today": timezone.localdate(),
        "starts": leading_starts(to_come),
        "latest": latest_result(boat),
        "running_out": running_out(boat, {own.day for own in to_come if not own.is_abandoned}),
    }


def _choose(request: HttpRequest) -> HttpResponse:
    if "forget" in request.POST:
        messages.success(request, _("This device no longer remembers your boat."))
        response = remember(redirect("home"), None)
        response.delete_cookie(own_links.COOKIE, samesite="Lax")
        return response
    if boat := find_boat(request.POST.get("boat", "")):
        messages.success(request, _("This device now remembers %(boat)s as your boat.") % {"boat": boat})
        return remember(redirect("home"), boat)
    messages.error(request, _("That boat is no longer in the register."))
    return redirect("my-boat")


@public
def feed(request: HttpRequest, pk: int) -> HttpResponse:
    """A subscription outlives a merge, with the same UIDs."""
    boat = boat_or_404(pk)
    appointments = [Appointment.of_start(own.start, own.at, f"boat-{pk}") for own in own_starts(boat)]
    return download(calendar_feed(str(boat), appointments, partial(absolute_url, request)), str(boat), "ics")
