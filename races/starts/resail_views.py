"""A race that does not go to plan: abandoning, resailing, shortening, and the earlier attempts."""

from collections import defaultdict
from dataclasses import dataclass

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.messages import InputError
from handicap.scoring.model import NOTHING_CARRIED, Carried
from handicap.scoring.penalties import carried_over
from handicap.toolkit.pages import errors_on, errors_shown, form_page, posted
from handicap.toolkit.wording import moment
from handicap.toolkit.writing import writing
from races.common.finding import find_race
from races.common.labels import race_title
from races.models import Entry, Finish, Race, Start, VoidAttempt
from races.models.recorded import Recorded
from races.ratings.book import RatingBook
from races.ratings.roster import by_start, roster
from races.results.build import results_of
from races.results.sheets import StoredRaces
from races.starts.forms import ResailForm
from races.starts.operations import count_unfinished, resail, set_start, shorten_course


@dataclass(frozen=True)
class _Standing:
    start: Start
    results: int
    carried: list[tuple[Entry, Carried]]  # into a resail
    void: list[tuple[VoidAttempt, list[tuple[Entry, Recorded]]]]


def announce_restart(request: HttpRequest, start: Start) -> None:
    text = _("%(fleet)s starts anew. The earlier attempt stays on record and does not count.")
    if start.at:
        text = _(
            "%(fleet)s starts anew on %(moment)s. The earlier attempt stays on record and does not count."
        )
    messages.success(request, text % {"fleet": start.fleet, "moment": start.at and moment(start.at)})


@requires(Permission.RUN_RACES)
def starts(request: HttpRequest, pk: int) -> HttpResponse:
    race = find_race(request, pk)
    book = RatingBook(race.event)
    fleets = _standings(race, book)
    form = ResailForm(posted(request), [fleet.start for fleet in fleets])
    if form.is_valid():
        with errors_on(form), writing():
            for start in [resail(actor(request), *chosen) for chosen in form.resails]:
                announce_restart(request, start)
            return redirect("finishes", pk)
    stored = StoredRaces([race], book)
    results_of(race.event, stored, bool)
    return form_page(
        request,
        form,
        _("Abandon or resail: %(race)s") % {"race": race_title(race)},
        reverse("finishes", args=[pk]),
        "races/starts/starts.html",
        race=race,
        fleets=fleets,
        unfinished=[fleet for _race, fleet in stored.unfinished],
        submit=_("Resail"),
    )


def _standings(race: Race, book: RatingBook) -> list[_Standing]:
    on_record = defaultdict(list)
    old = Finish.of_all_attempts.filter(race=race).exclude(void_in=None).select_related("entry__boat")
    for finish in old.order_by("finished_at", "entry__boat__sail_order", "id"):
        if (result := Recorded.of(finish)) != Recorded():
            on_record[finish.void_in_id].append((finish.entry, result))
    attempts = list(VoidAttempt.objects.filter(start__race=race))
    standings = []
    for start, runners in by_start(roster(race, book)):
        carried = [(runner.entry, carried_over(runner.finish.as_happened())) for runner in runners]
        standings.append(
            _Standing(
                start,
                sum(runner.finish.has_result for runner in runners),
                [(entry, flags) for entry, flags in carried if flags != NOTHING_CARRIED],
                [(void, on_record[void.pk]) for void in attempts if void.start_id == start.pk],
            )
        )
    return standings


@requires(Permission.RUN_RACES)
@require_POST
def change_start(request: HttpRequest, pk: int) -> HttpResponse:
    """The buttons of that page. Each can be taken back there."""
    race, person, asked = find_race(request, pk), actor(request), request.POST.get("do")
    if asked == "count":
        count_unfinished(person, race)
        messages.success(request, _("The race counts, although no boat finished."))
        return redirect("race-starts", pk)
    seen = request.POST.get("start")
    start = next((s for s in race.starts.all() if f"{s.pk}-{s.attempt}" == seen), None)
    if start is None:
        messages.error(request, _("This start has just been changed elsewhere. Look at it again."))
        return redirect("race-starts", pk)
    with errors_shown(request):
        if asked in (Start.State.ABANDONED, Start.State.SET):
            set_start(person, start, start.at, Start.State(asked))
        else:
            where = request.POST.get("where", "").replace("\0", "").strip()[:60]
            if start.shortened_at not in (where, request.POST.get("was", start.shortened_at)):
                raise InputError(
                    'Meanwhile the finish was moved to "%(theirs)s". You had "%(mine)s", which is not saved.',
                    theirs=start.shortened_at or "–",
                    mine=where or "–",
                )
            shorten_course(person, start, asked == "shorten", where)
        messages.success(request, _("Saved."))
    return redirect("race-starts", pk)
