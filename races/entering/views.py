"""The committee opens an event for entries, and answers requests singly or together."""

from collections.abc import Callable
from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, requires
from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.messages import InputError
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import absolute_url, errors_on, form_page, is_id
from handicap.toolkit.wording import translated
from handicap.toolkit.writing import writing
from races.common.finding import find_event, manage_url
from races.common.retention import KEPT_DAYS
from races.entering import operations
from races.entering.asking import as_it_stands
from races.entering.forms import AnswerForm, TermsForm
from races.entering.listing import lines_of
from races.entering.places import Places, is_open
from races.entering.register import has_papers
from races.entries.views import warn_of_late_entries
from races.events.operations import change_event
from races.models import EntryRequest, Event

State = EntryRequest.State

NAMED_BOATS = 8

ANSWERS: dict[str, Callable[[User, EntryRequest, int], EntryRequest]] = {
    "accept": operations.accept_request,
    "wait": operations.put_on_waiting_list,
    "decline": operations.decline_request,
    "paid": lambda user, asked, _seen: operations.mark_paid(user, asked, True),
    "unpaid": lambda user, asked, _seen: operations.mark_paid(user, asked, False),
}


def _list_url(event: Event) -> str:
    return reverse("event-requests", args=[event.pk])


@requires(Permission.RUN_RACES)
def terms(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    is_in_use = event.takes_entries or event.entry_requests.exists()
    form = edit_form(request, partial(TermsForm, instance=event))
    if form.is_valid():
        change_event(actor(request), form.instance)
        messages.success(request, _("Saved."))
        return redirect(_list_url(event))
    intro = _("Sailors ask to enter on the event's page, without an account. You accept or decline each one.")
    title = _("Online entry for %(event)s") % {"event": event}
    return form_page(request, form, title, _list_url(event) if is_in_use else manage_url(event), intro=intro)


@requires(Permission.RUN_RACES)
def requests(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    if request.method == "POST":
        _answer_ticked(request, event)
        return redirect(_list_url(event))
    lines = lines_of(event)
    context = {
        "event": event,
        "is_open": is_open(event),
        "places": Places.of(event),
        "link": absolute_url(request, reverse("event-join", args=[pk])),
        "has_requests": bool(lines),
        "paid": sum(line.asked.is_paid for line in lines if line.group == "accepted"),
        "kept_days": KEPT_DAYS,
    }
    groups = "to_answer", "waiting", "accepted", "closed"
    grouped = {group: [line for line in lines if line.group == group] for group in groups}
    return render(request, "races/entering/requests.html", context | grouped)


def _answer_ticked(request: HttpRequest, event: Event) -> None:
    """In order of receipt. One that cannot be done does not hold up the others, and is named."""
    ticks = (tick.partition("-") for tick in request.POST.getlist("requests"))
    seen = {int(pk): int(revision) for pk, _dash, revision in ticks if is_id(pk) and is_id(revision)}
    answer, done = ANSWERS.get(request.POST.get("do", "")), []
    if not seen or answer is None:
        messages.error(request, _("Tick at least one boat."))
        return
    entered = event.entries.count()
    for asked in (each for each in event.entry_requests.select_related("boat") if each.pk in seen):
        try:
            _refuse_taking_off(asked, request.POST["do"])
            done.append(answer(actor(request), asked, seen[asked.pk]))
        except InputError as error:
            messages.error(request, f"{asked.boat_name}: {translated(error.message)}")
    _announce(request, event, done, entered)


def _refuse_taking_off(asked: EntryRequest, button: str) -> None:
    """One wrong tick must not take a boat out of the racing. Declining her change does not."""
    takes_off = button == "wait" or (button == "decline" and not asked.is_changed)
    if takes_off and asked.state == State.ACCEPTED and asked.entry():
        raise InputError("She is entered. To take her off the entry list, open her request.")


def _announce(request: HttpRequest, event: Event, done: list[EntryRequest], entered_before: int) -> None:
    headings = {"paid": _("Paid"), "unpaid": _("Not paid")}
    names: dict[str, list[str]] = {}
    for asked in done:
        heading = headings.get(request.POST.get("do", ""), asked.get_state_display())
        if request.POST.get("do") == "decline" and asked.state == State.ACCEPTED:
            heading = _("Stays entered as before")
        names.setdefault(heading, []).append(asked.boat_name)
    for heading, boats in names.items():
        more = f" (+{len(boats) - NAMED_BOATS})" if len(boats) > NAMED_BOATS else ""
        messages.success(request, f"{heading}: {', '.join(boats[:NAMED_BOATS])}{more}.")
    if event.entries.count() > entered_before:
        warn_of_late_entries(request, event)
    for asked in done:
        if asked.state != State.ACCEPTED and (entry := asked.entry()) and entry.withdrawn_from == 1:
            stays = _(
                "Racing has begun, so %(boat)s stays on the list as withdrawn, and counts in the score for "
                "DNC. If she should not, remove her entry on Manage."
            )
            messages.warning(request, stays % {"boat": asked.boat})
        if asked.boat and not asked.boat.entries.exists() and not has_papers(asked.boat):
            left = _(
                "%(boat)s stays in the public register. If she does not belong there, remove her under Boats."
            )
            messages.warning(request, left % {"boat": asked.boat})


@requires(Permission.RUN_RACES)
def answer(request: HttpRequest, pk: int) -> HttpResponse:
    asked = as_it_stands(get_object_or_404(EntryRequest, pk=pk))
    line = next(line for line in lines_of(asked.event) if line.asked.pk == pk)
    form, seen = edit_form(request, partial(AnswerForm, instance=asked)), request.POST.get("seen", "")
    if form.is_valid():
        with errors_on(form), writing():
            is_answered = request.POST.get("do") in ANSWERS
            operations.amend_request(actor(request), asked, int(seen) if is_id(seen) else None, is_answered)
            answers = ANSWERS | {"accept": partial(operations.accept_request, as_new_boat=form.is_new_boat)}
            if chosen := answers.get(request.POST.get("do", "")):
                entered = asked.event.entries.count()
                _announce(request, asked.event, [chosen(actor(request), asked, asked.revision)], entered)
            else:
                messages.success(request, _("Saved."))
            return redirect(_list_url(asked.event))
    return form_page(
        request,
        form,
        line.asked.boat_name,
        _list_url(asked.event),
        "races/entering/answer.html",
        line=line,
        event=asked.event,
        link=absolute_url(request, asked.get_absolute_url()),
    )
