"""The committee sets up a championship and publishes it."""

from collections.abc import Iterable
from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.club.saving.sent_forms import saved_already
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import confirm_removal, errors_on, form_page, is_id, posted
from handicap.toolkit.wording import listed
from races.championships import operations
from races.championships.finding import find_championship
from races.championships.forms import ChampionshipForm
from races.championships.outcome import outcome_of
from races.championships.season import Season
from races.championships.warnings import left_out, warnings
from races.common.finding import find_event, manage_url
from races.models import Championship, CountedEvent
from races.publishing.forms import PublishForm
from races.publishing.views import announce_publication
from races.results.standings import standings_tables

FORM = "races/championships/form.html"


@requires(Permission.RUN_RACES)
def new_championship(request: HttpRequest) -> HttpResponse:
    """Begun from an event, it is offered as standings over some of that event's races."""
    asked = request.GET.get("event", "")
    event = find_event(request, int(asked)) if is_id(asked) else None
    name = "" if event else _("Club championship %(year)s") % {"year": timezone.localdate().year}
    form = ChampionshipForm(
        posted(request),
        counted=[CountedEvent(event=event)] if event else [],
        initial={"name": name, "per_race": event is not None},
    )
    if form.is_valid():
        with errors_on(form):
            new, counted = form.instance, form.chosen()
            namesakes = Championship.objects.filter(name=new.name)
            alike = (each for each in namesakes if _terms(each.counted.all()) == _terms(counted))
            twin = saved_already(request, new, alike)
            return redirect(twin or operations.save_championship(actor(request), new, counted))
    back = manage_url(event) if event else reverse("calendar")
    return form_page(request, form, _("New championship"), back, FORM, submit=_("Create"), from_event=event)


def _terms(counted: Iterable[CountedEvent]) -> dict[int, object]:
    return {each.event_id: (each.weight, each.discardable, sorted(each.race_ids)) for each in counted}


@requires(Permission.RUN_RACES)
def edit_championship(request: HttpRequest, pk: int) -> HttpResponse:
    found = find_championship(request, pk)
    title, back = found.name, found.get_absolute_url()
    season = Season(found)
    fleets = [sailed.fleet.name for sailed in season.final]
    form = edit_form(
        request, partial(ChampionshipForm, instance=found, counted=season.counted, published_fleets=fleets)
    )
    if form.is_valid():
        with errors_on(form):
            operations.save_championship(actor(request), form.instance, form.chosen())
            messages.success(request, _("Saved."))
            if new := [event.name for event in form.cleaned_data["events"] if event.pk not in form.counted]:
                added = _(
                    "Added: %(events)s. It counts from its first complete race. Its weight is under Edit."
                )
                messages.info(request, added % {"events": listed(new)})
            return redirect(back)
    return form_page(request, form, title, back, FORM, remove=reverse("championship-remove", args=[pk]))


@requires(Permission.RUN_RACES)
def delete_championship(request: HttpRequest, pk: int) -> HttpResponse:
    found = find_championship(request, pk)
    remove = partial(operations.remove_championship, actor(request), found)
    return confirm_removal(request, found, remove, found.get_absolute_url(), reverse("calendar"))


@requires(Permission.RUN_RACES)
def publish(request: HttpRequest, pk: int) -> HttpResponse:
    found, form = find_championship(request, pk), PublishForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            reason, seen = form.cleaned_data["reason"], form.cleaned_data["seen"]
            announce_publication(
                request, operations.publish_championship(actor(request), found, reason, seen)
            )
            return redirect(found)
    season = Season(found)
    outcome = outcome_of(season)
    return form_page(
        request,
        form,
        _("Publish the results of %(event)s") % {"event": found},
        found.get_absolute_url(),
        "races/championships/publish.html",
        outcome=outcome,
        warnings=[*left_out(season), *warnings(season)],
        tables=standings_tables(outcome.results),
        submit=_("Publish as final"),
    )
