"""One boat's result, which in a final race also publishes the correction; counting an earlier attempt."""

from collections.abc import Callable
from functools import partial

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import errors_on, form_page, posted
from handicap.toolkit.writing import writing
from races.common.finding import find_race
from races.common.labels import race_title
from races.decisions.forms import FinishForm
from races.decisions.operations import publish_correction
from races.decisions.preview import preview_of
from races.finishes.operations import finish_of, record_finish
from races.finishes.views import announce_finish
from races.line.signals import weigh_waiting_taps
from races.models import Finish, Race, VoidAttempt
from races.publishing.views import announce_publication, keep_reason
from races.ratings.roster import roster
from races.starts.attempts import reinstate_attempt


@requires(Permission.RUN_RACES)
def edit_finish(request: HttpRequest, pk: int, entry_pk: int) -> HttpResponse:
    race = find_race(request, pk)
    runners = roster(race)
    runner = next((runner for runner in runners if runner.entry.pk == entry_pk), None)
    if runner is None:
        raise Http404
    form = edit_form(request, partial(FinishForm, runners=runners, runner=runner))
    is_final = runner.start.is_final
    form.initial["code"] = request.GET.get("code", form.initial["code"])
    preview = None
    if form.is_valid() and not form.needs_confirming():
        chosen = form.cleaned_data
        details = {"note": chosen["note"], "carried": form.carried, "seen_revision": chosen["revision"]}
        record = partial(record_finish, actor(request), race, runner.entry, form.result, **details)
        with errors_on(form):
            if not is_final or request.POST.get("do") == "save":
                keep_reason(request, race.event, chosen["reason"])
                return _save(request, record, is_final)
            preview = preview_of(request, race.event, record)
            if preview is None:
                return _save(request, record, is_final=False)
            if preview.is_confirmed:
                return _publish(request, race, record, chosen["reason"], preview.outcome.digest)
        form.queries.clear()
        # The refusal named the other value, so saving again is a decision.
        form.send_back("revision", finish_of(race, runner.entry).revision)
    return form_page(
        request,
        form,
        f"{runner.entry.boat}, {race_title(race)}",
        reverse("finishes", args=[pk]),
        "races/decisions/boat_result.html",
        is_final=is_final,
        event=race.event,
        preview=preview,
    )


def _save(request: HttpRequest, record: Callable[[], Finish], is_final: bool) -> HttpResponse:
    finish = record()
    announce_finish(request, finish)
    if is_final:
        messages.warning(request, _("Sailors see this only once you publish the correction."))
    return redirect("finishes", finish.race_id)


def _publish(
    request: HttpRequest, race: Race, record: Callable[[], Finish], reason: str, seen: str
) -> HttpResponse:
    announce_publication(request, publish_correction(actor(request), race.event, record, reason, seen))
    return redirect(race)


@requires(Permission.RUN_RACES)
def reinstate(request: HttpRequest, pk: int) -> HttpResponse:
    void, form = get_object_or_404(VoidAttempt, pk=pk), forms.Form(posted(request))
    start = void.start
    back = reverse("race-starts", args=[start.race_id])
    if form.is_valid():
        with errors_on(form), writing():
            weigh_waiting_taps(actor(request), reinstate_attempt(actor(request), void))
            messages.success(
                request, _("The earlier attempt of %(fleet)s counts again.") % {"fleet": start.fleet}
            )
            return redirect("finishes", start.race_id)
    intro = _(
        "Its start, times and codes become those of the race again. "
        "What was recorded since stays on record, and does not count."
    )
    title = _("Count attempt %(number)s of %(fleet)s after all?") % {
        "number": void.attempt,
        "fleet": start.fleet,
    }
    return form_page(request, form, title, back, intro=intro, submit=_("Count it after all"))
