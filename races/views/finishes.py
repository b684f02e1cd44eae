"""The finish sheet at a desk."""

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.club.access import actor, requires
from handicap.club.pages import errors_on, form_page, posted
from handicap.club.permissions import Permission
from handicap.scoring.codes import NEED_POINTS
from races.forms.finishes import FinishForm, QuickFinishForm
from races.models import Finish, Tap
from races.operations.finishes import Recorded, close_race, finish_of, look_up_ratings, record_finish
from races.results.build import conditions_of
from races.results.labels import race_title
from races.roster import by_start, doubts, roster
from races.views.finding import find_race


def _announce(request: HttpRequest, finish: Finish) -> None:
    result = Recorded.of(finish) if finish.has_result else _("no result")
    messages.success(
        request, _("Saved: %(boat)s, %(result)s.") % {"boat": finish.entry.boat, "result": result}
    )


@requires(Permission.RUN_RACES)
def finishes(request: HttpRequest, pk: int) -> HttpResponse:
    race = find_race(request, pk)
    runners = roster(race)
    form = QuickFinishForm(posted(request), runners)
    if form.is_valid() and form.runner and not form.needs_confirming():
        entry, before = form.runner.entry, form.runner.finish
        if form.result.code in NEED_POINTS and form.result.points is None:
            return redirect(f"{reverse('finish-edit', args=[pk, entry.pk])}?code={form.result.code}")
        with errors_on(form):
            finish = record_finish(actor(request), race, entry, form.result, seen_revision=before.revision)
            _announce(request, finish)
            return redirect("finishes", pk)
    first_fault = "finish" if form.is_bound and "boat" not in form.errors else "boat"
    form.fields[first_fault].widget.attrs["autofocus"] = True
    doubted = doubts(runners)
    runners.sort(
        key=lambda runner: (not runner.finish.has_result, runner.elapsed_s is None, runner.elapsed_s or 0)
    )
    context = {
        "race": race,
        "conditions": conditions_of(race),
        "form": form,
        "fleets": [(start, [(r, doubted.get(r.entry.pk)) for r in own]) for start, own in by_start(runners)],
        "unsettled": Tap.unsettled().filter(race=race).count(),
        "has_entries": bool(runners),
        "has_results": any(runner.finish.has_result for runner in runners),
        "awaited": sum(runner.is_awaited for runner in runners),
        "unrated": [runner for runner in runners if runner.lacks_rating_in and runner.finish.code != "DNC"],
    }
    return render(request, "races/finishes.html", context)


@requires(Permission.RUN_RACES)
def edit_finish(request: HttpRequest, pk: int, entry_pk: int) -> HttpResponse:
    race = find_race(request, pk)
    runners = roster(race)
    runner = next((runner for runner in runners if runner.entry.pk == entry_pk), None)
    if runner is None:
        raise Http404
    form = FinishForm(posted(request), runners, runner)
    form.initial["code"] = request.GET.get("code", form.initial["code"])
    if form.is_valid() and not form.needs_confirming():
        chosen = form.cleaned_data
        with errors_on(form):
            details = {"note": chosen["note"], "seen_revision": chosen["revision"]}
            _announce(request, record_finish(actor(request), race, runner.entry, form.result, **details))
            return redirect("finishes", pk)
        # The refusal named the other value, so saving again is a decision.
        form.send_back("revision", finish_of(race, runner.entry).revision)
    title = f"{runner.entry.boat}, {race_title(race)}"
    return form_page(request, form, title, reverse("finishes", args=[pk]))


@requires(Permission.RUN_RACES)
def close(request: HttpRequest, pk: int) -> HttpResponse:
    race, form = find_race(request, pk), forms.Form(posted(request))
    if form.is_valid():
        close_race(actor(request), race)
        return redirect("finishes", pk)
    title, back = _("Score the rest DNF / DNC"), reverse("finishes", args=[pk])
    awaited = [runner for runner in roster(race) if runner.is_awaited]
    return form_page(
        request, form, title, back, "races/close.html", awaited=awaited, submit=_("Close the race")
    )


@requires(Permission.RUN_RACES)
def ratings(request: HttpRequest, pk: int) -> HttpResponse:
    race, form = find_race(request, pk), forms.Form(posted(request))
    if form.is_valid():
        look_up_ratings(actor(request), race)
        messages.success(request, _("The race now uses the ratings on record for its day."))
        return redirect("finishes", pk)
    intro = _(
        "A race keeps the rating that each boat had when her finish was recorded. "
        "If a certificate or declared rating for that day has been corrected since, this takes the new one."
    )
    title = _("Look up the ratings again")
    return form_page(request, form, title, reverse("finishes", args=[pk]), intro=intro, submit=title)
