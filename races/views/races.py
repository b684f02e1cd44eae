"""The committee plans a race, and publishes."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.access import actor, requires
from handicap.club.pages import confirm_removal, errors_on, form_page, posted
from handicap.club.permissions import Permission
from races.forms.events import PublishForm
from races.forms.races import RaceForm
from races.models import Race
from races.operations.publishing import pending_changes, publish_results
from races.operations.races import remove_race, save_race
from races.ratings import RatingBook
from races.results.labels import race_title
from races.results.shown import provisional_races
from races.roster import doubts, roster
from races.views.events import manage_url
from races.views.finding import find_event, find_race


@requires(Permission.RUN_RACES)
def edit_race(request: HttpRequest, event_pk: int, pk: int | None = None) -> HttpResponse:
    event = find_event(request, event_pk)
    last = event.races.last()
    if pk:
        race, usual_starts = get_object_or_404(event.races, pk=pk), {}
    else:
        race = Race(event=event, number=last.number + 1 if last else 1, date=timezone.localdate())
        usual_starts = {start.fleet_id: start.at for start in last.starts.all() if start.at} if last else {}
    title = f"{event}, {race_title(race)}" if pk else _("Add a race to %(event)s") % {"event": event}
    back = reverse("finishes", args=[pk]) if "sheet" in request.GET and pk else manage_url(event)
    form = RaceForm(posted(request), instance=race, suggested_starts=usual_starts)
    if form.is_valid():
        with errors_on(form):
            saved = save_race(actor(request), form.instance, form.starts)
            messages.success(request, _("%(race)s is saved.") % {"race": race_title(saved)})
            return redirect(back)
    remove = reverse("race-remove", args=[pk]) if pk else ""
    return form_page(request, form, title, back, "races/race_form.html", remove=remove)


@requires(Permission.RUN_RACES)
def delete_race(request: HttpRequest, pk: int) -> HttpResponse:
    race, form = find_race(request, pk), forms.Form(posted(request))
    if form.is_valid():
        with errors_on(form):
            remove_race(actor(request), race)
            return redirect(manage_url(race.event))
    return confirm_removal(request, form, race_title(race), manage_url(race.event))


@requires(Permission.RUN_RACES)
def publish(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    book = RatingBook(event)
    races, pending = list(provisional_races(event)), pending_changes(event, book)
    form = PublishForm(posted(request))
    ticked = request.POST.getlist("races") if form.is_bound else request.GET.getlist("race")
    chosen = [race for race in races if str(race.pk) in ticked or (race.is_closed and not form.is_bound)]
    if form.is_valid():
        with errors_on(form):
            reason, seen = form.cleaned_data["reason"], form.cleaned_data["seen"]
            publication = publish_results(actor(request), event, chosen, reason, seen)
            done = _("Version %(number)s of the results is published.") % {"number": publication.version}
            messages.success(request, done)
            return redirect(chosen[0] if len(chosen) == 1 else event)
    checks = []
    for race in races:
        runners = roster(race, book)
        doubted = doubts(runners)
        slips = [(runner, doubted[runner.entry.pk]) for runner in runners if runner.entry.pk in doubted]
        checks.append((race, race in chosen, [runner for runner in runners if runner.is_awaited], slips))
    return form_page(
        request,
        form,
        _("Publish the results of %(event)s") % {"event": event},
        manage_url(event),
        "races/publish.html",
        checks=checks,
        pending=pending,
        submit=_("Publish as final"),
    )
