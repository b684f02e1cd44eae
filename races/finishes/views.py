"""The finish sheet at a desk."""

from collections.abc import Iterator

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.scoring.codes import NEED_POINTS
from handicap.scoring.own_codes import duty_codes
from handicap.toolkit.pages import errors_on, form_page, posted
from handicap.toolkit.wording import translated
from races.common.concerns import Concern, edit_url, needs_distance
from races.common.finding import find_race
from races.finishes.forms import QuickFinishForm
from races.finishes.operations import close_race, look_up_ratings, record_finish
from races.models import Finish, Fleet, Race, Tap
from races.models.recorded import Recorded
from races.ratings.book import RatingBook
from races.ratings.replaced import rating_warnings
from races.ratings.roster import Runner, by_start, doubts, roster
from races.ratings.versions import mixed_versions_in
from races.results.sheets import conditions_of


def announce_finish(request: HttpRequest, finish: Finish) -> None:
    result = Recorded.of(finish) if Recorded.of(finish) != Recorded() else _("no result")
    messages.success(
        request, _("Saved: %(boat)s, %(result)s.") % {"boat": finish.entry.boat, "result": result}
    )


@requires(Permission.RUN_RACES)
def finishes(request: HttpRequest, pk: int) -> HttpResponse:
    race = find_race(request, pk)
    book = RatingBook(race.event)
    runners = roster(race, book)
    form = QuickFinishForm(posted(request), runners)
    if form.is_valid() and form.runner and not form.needs_confirming():
        entry, before = form.runner.entry, form.runner.finish
        if form.code in NEED_POINTS and (form.result.code != form.code or form.result.points is None):
            return redirect(f"{reverse('finish-edit', args=[pk, entry.pk])}?code={form.code}")
        with errors_on(form):
            finish = record_finish(actor(request), race, entry, form.result, seen_revision=before.revision)
            announce_finish(request, finish)
            return redirect("finishes", pk)
    first_fault = "finish" if form.is_bound and "boat" not in form.errors else "boat"
    first_fault = "laps" if list(form.errors) == ["laps"] else first_fault
    form.fields[first_fault].widget.attrs["autofocus"] = True
    doubted, recorded = doubts(runners), {runner.entry.pk: runner.finish for runner in runners}
    runners.sort(
        key=lambda runner: (not runner.finish.has_result, runner.elapsed_s is None, runner.elapsed_s or 0)
    )
    stays_ashore = ["DNC", *duty_codes(race.event.options.own_codes)]
    context = {
        "race": race,
        "conditions": conditions_of(race),
        "form": form,
        "fleets": [
            (
                start,
                [(r, Recorded.of(r.finish), doubted.get(r.entry.pk)) for r in own],
                sum(r.is_awaited for r in own),
            )
            for start, own in by_start(runners)
        ],
        "own_codes": race.event.options.own_codes,
        "warnings": [
            *_missing_distances(race, book, runners),
            *rating_warnings(race, book, recorded),
            *mixed_versions_in(race, book, recorded),
        ],
        "unsettled": Tap.unsettled().filter(race=race).count(),
        "has_entries": bool(runners),
        "has_results": any(runner.finish.has_result for runner in runners),
        "unrated": [
            runner
            for runner in runners
            if runner.lacks_rating_in and runner.finish.code not in stays_ashore and not runner.has_left
        ],
    }
    return render(request, "races/finishes/finishes.html", context)


def _missing_distances(race: Race, book: RatingBook, runners: list[Runner]) -> Iterator[Concern]:
    for fleet in book.fleets if race.method != Race.Method.ARRIVAL else ():
        distances = {r.start.distance_nm for r in runners if fleet.scores(r.entry, race.number)}
        if fleet.system == Fleet.System.TIME_ON_DISTANCE and (None in distances or len(distances) > 1):
            yield needs_distance(fleet.name, race.number, edit_url(race))


@requires(Permission.RUN_RACES)
def close(request: HttpRequest, pk: int) -> HttpResponse:
    race, form = find_race(request, pk), forms.Form(posted(request))
    fleet = request.GET.get("fleet")
    starts = [start for start in race.starts.all() if fleet in (None, str(start.fleet_id))]
    if form.is_valid():
        close_race(actor(request), race, starts)
        return redirect("finishes", pk)
    title, back = _("Score the rest DNF / DNC"), reverse("finishes", args=[pk])
    awaited = [runner for runner in roster(race) if runner.is_awaited and runner.start in starts]
    return form_page(request, form, title, back, "races/finishes/close.html", awaited=awaited, submit=title)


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
    title, book = _("Look up the ratings again"), RatingBook(race.event)
    changes = rating_warnings(race, book, Finish.by_race_and_entry(race=race)[race.pk])
    intro = " ".join([intro, *(translated(concern.message) for concern in changes)])
    return form_page(request, form, title, reverse("finishes", args=[pk]), intro=intro, submit=title)
