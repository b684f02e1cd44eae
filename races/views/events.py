"""The committee sets up an event: its fleets, entries and scoring."""

from functools import partial

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from handicap.club.access.guards import actor, requires
from handicap.club.imports.taking_back import imports_shown
from handicap.club.permissions import Permission
from handicap.club.saving.sent_forms import saved_already
from handicap.scoring.codes import Code
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import confirm_removal, errors_on, form_page, posted
from measurement.boats.ticks import ticks_of
from races.forms.events import EnterBoatsForm, EntryForm, EventForm, FleetForm, NewEventForm
from races.forms.scoring import ScoringForm
from races.models import Entry, Event, Finish, Fleet, Start
from races.operations import entries as entry_operations
from races.operations import events as operations
from races.ratings import RatingBook
from races.results.shown import open_starts
from races.review.outcome import outcome_of
from races.views.calendar import listed_races
from races.views.finding import find_event


def manage_url(event: Event) -> str:
    return reverse("event-manage", args=[event.pk])


@requires(Permission.RUN_RACES)
def new_event(request: HttpRequest) -> HttpResponse:
    form = NewEventForm(posted(request), initial={"fleets": _("All boats")})
    if form.is_valid():
        with errors_on(form):
            new, fleets = form.instance, form.cleaned_data["fleets"]
            unused = Event.objects.filter(name=new.name, races=None)
            alike = (each for each in unused if [fleet.name for fleet in each.fleets.all()] == fleets)
            event = saved_already(request, new, alike, "scoring") or operations.create_event(
                actor(request), new, fleets
            )
            return redirect(manage_url(event))
    return form_page(request, form, _("New event or series"), reverse("calendar"), submit=_("Create"))


@requires(Permission.RUN_RACES)
def manage(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    races = list(listed_races(event.races.all()))
    day = event.next_race_day()
    entries = event.loaded_entries()
    book = RatingBook(event, entries)
    fleets = [
        (
            fleet,
            [(entry, book.coming(entry, fleet)) for entry in entries if fleet.includes(entry)],
        )
        for fleet in event.fleets.all()
    ]
    context = {
        "event": event,
        "races": races,
        "fleets": fleets,
        "day": day,
        "has_entries": bool(entries),
        "imports": imports_shown(request),
        "to_publish": open_starts().filter(race__event=event, is_closed=True, state=Start.State.SET).exists(),
        "has_changes": outcome_of(event, book=book).has_changes,
    }
    return render(request, "races/manage.html", context)


@requires(Permission.RUN_RACES)
def edit_event(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    title, form = event.name, edit_form(request, partial(EventForm, instance=event))
    if form.is_valid():
        messages.success(request, _("Saved."))
        return redirect(manage_url(operations.change_event(actor(request), form.instance)))
    return form_page(request, form, title, manage_url(event), remove=reverse("event-remove", args=[pk]))


@requires(Permission.RUN_RACES)
def delete_event(request: HttpRequest, pk: int) -> HttpResponse:
    event, form = find_event(request, pk), forms.Form(posted(request))
    if form.is_valid():
        with errors_on(form):
            operations.remove_event(actor(request), event)
            return redirect("calendar")
    return confirm_removal(request, form, event, manage_url(event))


@requires(Permission.RUN_RACES)
def scoring(request: HttpRequest, event_pk: int, pk: int | None = None) -> HttpResponse:
    """Of an event, or of one of its fleets."""
    event = find_event(request, event_pk)
    scored = get_object_or_404(event.fleets, pk=pk) if pk else event
    form = edit_form(request, partial(ScoringForm, options=scored.options))
    form.initial["time_decimals"] = request.GET.get("time_decimals", scored.options.time_decimals)
    if form.is_valid():
        follows_event = pk and form.options() == event.options
        operations.set_scoring(actor(request), scored, None if follows_event else form.options())
        messages.success(request, _("Saved."))
        return redirect(
            reverse("event-publish", args=[event.pk]) if "time_decimals" in request.GET else manage_url(event)
        )
    title = _("Scoring of %(event)s") % {"event": scored}
    intro = (
        _("Finer rounding is chosen below. It holds for every race once you save.")
        if "time_decimals" in request.GET
        else ""
    )
    fleets = () if pk else event.fleets.all()
    return form_page(
        request, form, title, manage_url(event), "races/scoring_form.html", fleets=fleets, intro=intro
    )


@requires(Permission.RUN_RACES)
def edit_fleet(request: HttpRequest, event_pk: int, pk: int | None = None) -> HttpResponse:
    event = find_event(request, event_pk)
    fleet = get_object_or_404(event.fleets, pk=pk) if pk else Fleet(event=event)
    title, form = fleet.name or _("Add a fleet"), edit_form(request, partial(FleetForm, instance=fleet))
    if form.is_valid():
        with errors_on(form):
            operations.save_fleet(actor(request), form.instance)
            return redirect(manage_url(event))
    remove = reverse("fleet-remove", args=[pk]) if pk else ""
    return form_page(request, form, title, manage_url(event), remove=remove)


@requires(Permission.RUN_RACES)
def delete_fleet(request: HttpRequest, pk: int) -> HttpResponse:
    fleet, form = get_object_or_404(Fleet, pk=pk), forms.Form(posted(request))
    if form.is_valid():
        with errors_on(form):
            operations.remove_fleet(actor(request), fleet)
            return redirect(manage_url(fleet.event))
    return confirm_removal(request, form, fleet, manage_url(fleet.event))


@requires(Permission.RUN_RACES)
def enter_boats(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    form = EnterBoatsForm(event, posted(request), initial={"fleet": request.GET.get("fleet")})
    if form.is_valid():
        count = len(entry_operations.enter_boats(actor(request), **form.cleaned_data))
        done = ngettext("%(count)s boat is entered.", "%(count)s boats are entered.", count)
        messages.success(request, done % {"count": count})
        if count and event.publications.exists():
            messages.warning(
                request,
                _(
                    "A late entry raises the DNC score of earlier races. "
                    "Final ones change only when you publish that."
                ),
            )
        return redirect(manage_url(event))
    return form_page(
        request,
        form,
        _("Enter boats in %(event)s") % {"event": event},
        manage_url(event),
        "races/enter_boats.html",
        submit=_("Enter the ticked boats"),
        ticks=ticks_of(request, form.candidates, "pk"),
        ticked={int(pk) for pk in request.POST.getlist("boats") if pk.isdecimal() and len(pk) < 19},
    )


@requires(Permission.RUN_RACES)
def edit_entry(request: HttpRequest, pk: int) -> HttpResponse:
    entry = get_object_or_404(Entry, pk=pk)
    form = edit_form(request, partial(EntryForm, instance=entry))
    if form.is_valid():
        with errors_on(form):
            chosen = form.cleaned_data
            also_in = list(chosen.get("also_in", ()))
            entry_operations.save_entry(actor(request), entry, also_in, chosen["retime"], form.from_race)
            _announce_entry(request, entry, form)
            return redirect(manage_url(entry.event))
    return form_page(
        request, form, str(entry), manage_url(entry.event), remove=reverse("entry-remove", args=[pk])
    )


def _announce_entry(request: HttpRequest, entry: Entry, form: EntryForm) -> None:
    messages.success(request, _("Saved."))
    sailed = Finish.results().filter(entry=entry).exclude(code=Code.DNC)
    if "fleet" in form.changed_data and entry.earlier_fleets:
        both = _(
            "She now counts as an entry of both fleets, and scores DNC in the races of the other. "
            "That raises what DNC scores in %(fleet)s, in earlier races too."
        )
        messages.warning(request, both % {"fleet": entry.fleet})
    if entry.withdrawn_from and sailed.filter(race__number__gte=entry.withdrawn_from).exists():
        messages.warning(request, _("She has results from that race on. They count until you clear them."))
    if sailed.exists() and set(form.rating_fields) & set(form.changed_data):
        kept = _(
            "A race that she finished on another rating keeps that one, until you look up its ratings again."
        )
        messages.warning(request, kept)


@requires(Permission.RUN_RACES)
def delete_entry(request: HttpRequest, pk: int) -> HttpResponse:
    entry, form = get_object_or_404(Entry, pk=pk), forms.Form(posted(request))
    if form.is_valid():
        with errors_on(form):
            entry_operations.remove_entry(actor(request), entry)
            return redirect(manage_url(entry.event))
    name = _("the entry of %(boat)s") % {"boat": entry.boat}
    return confirm_removal(request, form, name, manage_url(entry.event))
