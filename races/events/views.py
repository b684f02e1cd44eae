"""The committee sets up an event, its fleets and its scoring."""

from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.club.saving.sent_forms import saved_already
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import confirm_removal, errors_on, form_page, posted
from measurement.common.finding import usual_rule_pk
from races.common.finding import find_event, manage_url
from races.events import operations
from races.events.forms import EventForm, FleetForm, NewEventForm
from races.events.scoring_form import ScoringForm
from races.models import Event, Fleet


@requires(Permission.RUN_RACES)
def new_event(request: HttpRequest) -> HttpResponse:
    form = NewEventForm(posted(request), initial={"fleets": _("All boats"), "own_rule": usual_rule_pk()})
    if form.is_valid():
        with errors_on(form):
            new, fleets = form.instance, form.cleaned_data["fleets"]
            unused = Event.objects.filter(name=new.name, races=None)
            alike = (each for each in unused if [fleet.name for fleet in each.fleets.all()] == fleets)
            event = saved_already(request, new, alike, "scoring") or operations.create_event(
                actor(request), new, fleets, own_rule=form.cleaned_data.get("own_rule")
            )
            return redirect(manage_url(event))
    return form_page(request, form, _("New event or series"), reverse("calendar"), submit=_("Create"))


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
    event = find_event(request, pk)
    remove = partial(operations.remove_event, actor(request), event)
    return confirm_removal(request, event, remove, manage_url(event), reverse("calendar"))


@requires(Permission.RUN_RACES)
def scoring(request: HttpRequest, event_pk: int, pk: int | None = None) -> HttpResponse:
    """Of an event, or of one of its fleets."""
    event = find_event(request, event_pk)
    scored = get_object_or_404(event.fleets, pk=pk) if pk else event
    form = edit_form(request, partial(ScoringForm, options=scored.options))
    form.initial["time_decimals"] = request.GET.get("time_decimals", scored.options.time_decimals)
    if form.is_valid():
        with errors_on(form):
            follows_event = pk and form.options() == event.options
            operations.set_scoring(actor(request), scored, None if follows_event else form.options())
            messages.success(request, _("Saved."))
            is_from_review = "time_decimals" in request.GET
            return redirect(
                reverse("event-publish", args=[event.pk]) if is_from_review else manage_url(event)
            )
    title = _("Scoring of %(event)s") % {"event": scored}
    intro = (
        _("Finer rounding is chosen below. It holds for every race once you save.")
        if "time_decimals" in request.GET
        else ""
    )
    fleets = () if pk else event.fleets.all()
    return form_page(
        request, form, title, manage_url(event), "races/events/scoring_form.html", fleets=fleets, intro=intro
    )


@requires(Permission.RUN_RACES)
def edit_fleet(request: HttpRequest, event_pk: int, pk: int | None = None) -> HttpResponse:
    event = find_event(request, event_pk)
    fleet = (
        get_object_or_404(event.fleets, pk=pk)
        if pk
        else Fleet(event=event, own_rule_id=event.usual_rule_pk())
    )
    title, form = fleet.name or _("Add a fleet"), edit_form(request, partial(FleetForm, instance=fleet))
    if form.is_valid():
        with errors_on(form):
            operations.save_fleet(actor(request), form.instance)
            messages.success(request, _("Saved."))
            return redirect(manage_url(event))
    remove = reverse("fleet-remove", args=[pk]) if pk else ""
    return form_page(request, form, title, manage_url(event), remove=remove)


@requires(Permission.RUN_RACES)
def delete_fleet(request: HttpRequest, pk: int) -> HttpResponse:
    fleet = get_object_or_404(Fleet, pk=pk)
    remove = partial(operations.remove_fleet, actor(request), fleet)
    return confirm_removal(request, fleet, remove, manage_url(fleet.event))
