"""A sailor picks her boat and asks to enter. After that, her private link is her way in."""

from functools import partial

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.club.access.strangers import for_strangers, sender_of, token_of_form
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import (
    absolute_url,
    errors_on,
    errors_shown,
    form_page,
    is_id,
    posted,
    search_text,
)
from measurement.boats.register import matching
from measurement.models import Boat
from races.common.chosen_boat import chosen_boat
from races.common.finding import find_event, visible_events
from races.common.own_links import own_tokens, to_own_page
from races.common.retention import KEPT_DAYS
from races.entering import asking
from races.entering.doubles import Doubles
from races.entering.forms import NEW_BOAT, RequestForm
from races.entering.places import Places, is_open, place_in_line
from races.entering.register import known_boat, lookalikes, register_for
from races.entering.validity import in_every_fleet, validity_of
from races.models import EntryRequest, Event

LISTED_BOATS = 12


@for_strangers
def join(request: HttpRequest, pk: int) -> HttpResponse:
    event, chosen = find_event(request, pk), request.GET.get("boat", "")
    boat = Boat.objects.filter(pk=chosen).first() if is_id(chosen) else None
    # A form that was open when entries closed comes back with what she typed.
    if not (boat or chosen == NEW_BOAT) or not (is_open(event) or posted(request)):
        return _choose_boat(request, event)
    asked = EntryRequest(event=event, boat=boat, club=boat.club if boat else "", token=token_of_form(request))
    form = RequestForm(posted(request), instance=asked)
    if form.is_valid():
        with errors_on(form):
            return _to_her_page(request, asking.ask_to_enter(sender_of(request), asked))
    return form_page(
        request,
        form,
        _("Enter %(boat)s") % {"boat": boat} if boat else _("Enter a boat that is not in the register"),
        reverse("event-join", args=[pk]),
        "races/entering/join.html",
        submit=_("Send the request"),
        event=event,
        is_entered=not form.is_bound and asked.entry() is not None,
        validities=in_every_fleet(event, boat),
        places=Places.of(event),
        kept_days=KEPT_DAYS,
    )


def _to_her_page(request: HttpRequest, asked: EntryRequest) -> HttpResponse:
    return to_own_page(request, asked.get_absolute_url(), asked.token)


def _choose_boat(request: HttpRequest, event: Event) -> HttpResponse:
    searched = search_text(request)
    found = list(matching(Boat.objects.filter(is_active=True), searched)[: LISTED_BOATS + 1])
    has_more = len(found) > LISTED_BOATS
    boats = found[:LISTED_BOATS] if searched or not has_more else []
    if not searched and (hers := chosen_boat(request)):
        boats = list(dict.fromkeys([hers, *boats]))
    context = {
        "event": event,
        "is_open": is_open(event),
        "places": Places.of(event),
        "searched": searched,
        "boats": boats,
        "has_more": has_more,
        "entered": set(event.entries.values_list("boat", flat=True)),
    }
    return render(request, "races/entering/choose_boat.html", context)


def _own_request(request: HttpRequest, token: str) -> EntryRequest:
    hers = EntryRequest.objects.filter(event__in=visible_events(request))
    return asking.as_it_stands(get_object_or_404(hers, token=token))


def _recognised(asked: EntryRequest) -> EntryRequest:
    """A boat that she described may have been registered by hand since."""
    asked.boat = asked.boat or known_boat(asked, register_for(asked))
    return asked


@for_strangers
def own_entry(request: HttpRequest, token: str) -> HttpResponse:
    asked = _recognised(_own_request(request, token))
    if posted(request):
        with errors_shown(request):
            asking.renew_request(sender_of(request), asked)
            return redirect(asked)
    doubles = Doubles.of(asked)
    context = {
        "asked": asked,
        "event": asked.event,
        "entry": asked.entry(),
        "validity": validity_of(asked),
        "place_in_line": place_in_line(asked),
        "doubles": doubles,
        "holds_other_link": doubles.deciding and doubles.deciding.token in own_tokens(request),
        "may_renew": asked.is_changed or (is_open(asked.event) and not doubles.is_entered_otherwise),
        "link": absolute_url(request, asked.get_absolute_url()),
        "lookalikes": lookalikes(asked, register_for(asked)) if asked.is_open else [],
        "kept_days": KEPT_DAYS,
    }
    return render(request, "races/entering/own_entry.html", context)


@for_strangers
def change(request: HttpRequest, token: str) -> HttpResponse:
    asked = _own_request(request, token)
    form = edit_form(request, partial(RequestForm, instance=asked))
    if form.is_valid():
        with errors_on(form):
            changed = (
                asking.change_request(sender_of(request), asked, form.changes) if form.changes else asked
            )
            messages.success(request, _("Saved."))
            if changed.token == token:
                return redirect(changed)
            messages.warning(
                request, _("You have a new link. The one that went to the old address no longer works.")
            )
            return _to_her_page(request, changed)
    title = _("Change the entry of %(boat)s") % {"boat": asked.boat_name}
    intro = _("For another boat, withdraw this entry and enter that one.") if asked.boat else ""
    return form_page(request, form, title, asked.get_absolute_url(), intro=intro)


@for_strangers
def withdraw(request: HttpRequest, token: str) -> HttpResponse:
    asked, form = _recognised(_own_request(request, token)), forms.Form(posted(request))
    if form.is_valid():
        with errors_on(form):
            asking.withdraw_request(sender_of(request), asked)
            return redirect(asked)
    title, intro, submit = _("Withdraw %(boat)s from %(event)s?"), "", _("Withdraw the entry")
    if (doubles := Doubles.of(asked)).is_entered_otherwise:
        title, submit = _("Take back this request for %(boat)s?"), _("Take back this request")
        intro = doubles.way_out
    title %= {"boat": asked.boat_name, "event": asked.event}
    return form_page(
        request, form, title, asked.get_absolute_url(), intro=intro, submit=submit, dangerous=True
    )
