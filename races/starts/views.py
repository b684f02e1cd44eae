"""The committee plans a race."""

from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import confirm_removal, errors_on, form_page, posted
from races.common.finding import find_event, find_race, manage_url
from races.common.labels import race_title
from races.models import Race, Start
from races.starts.forms import RaceForm
from races.starts.operations import remove_race, save_race
from races.starts.resail_views import announce_restart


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
    make = partial(RaceForm, instance=race, suggested_starts=usual_starts)
    # A new race keeps the number that she saw, so that two people who add one race do not get two.
    form = edit_form(request, make) if pk else make(posted(request))
    if form.is_valid():
        with errors_on(form):
            before = {start.pk: start for start in race.starts.all()} if pk else {}
            saved = save_race(actor(request), form.instance, form.starts, form.courses)
            messages.success(request, _("%(race)s is saved.") % {"race": race_title(saved)})
            _announce_starts(request, before, saved, "date" in form.changed_data)
            return redirect(back)
    remove = reverse("race-remove", args=[pk]) if pk else ""
    return form_page(request, form, title, back, "races/starts/race_form.html", remove=remove)


def _announce_starts(request: HttpRequest, before: dict[int, Start], race: Race, is_moved: bool) -> None:
    """The same fields correct a start and order a resail, so the page says which it was."""
    for start in race.starts.filter(pk__in=before):
        old, values = before[start.pk], {"fleet": start.fleet}
        if start.attempt != old.attempt:
            announce_restart(request, start)
        elif old.is_called_off and start.counted_at and start.has_results:
            messages.warning(request, _("The times and codes of %(fleet)s count again.") % values)
        elif is_moved and start.is_called_off:
            messages.warning(
                request, _("%(fleet)s has no new start yet. Give it under Abandon or resail.") % values
            )
        elif is_moved and start.has_results and start.at != old.at:
            moved = _(
                "The times of %(fleet)s moved with the date and still count. "
                "To sail again, choose Abandon or resail."
            )
            messages.warning(request, moved % values)


@requires(Permission.RUN_RACES)
def delete_race(request: HttpRequest, pk: int) -> HttpResponse:
    race = find_race(request, pk)
    remove = partial(remove_race, actor(request), race)
    return confirm_removal(request, race_title(race), remove, manage_url(race.event))
