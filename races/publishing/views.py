"""The review before results are published."""

from collections.abc import Collection

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.toolkit.pages import errors_on, form_page, posted
from races.common.finding import find_event, manage_url
from races.models import Event, FrozenResults, Race, Start
from races.publishing.blockers import blockers
from races.publishing.forms import PublishForm
from races.publishing.operations import publish_results
from races.publishing.outcome import outcome_of
from races.publishing.warnings import warnings
from races.ratings.book import RatingBook
from races.ratings.other_system import likelier_systems
from races.ratings.roster import Runner, by_start, roster
from races.results.shown import provisional_races, publishable_starts
from races.results.standings import standings_tables


def announce_publication(request: HttpRequest, publication: FrozenResults) -> None:
    done = _("Version %(number)s of the results is published.") % {"number": publication.version}
    messages.success(request, done)


def keep_reason(request: HttpRequest, event: Event, reason: str) -> None:
    """Of a correction that is saved now and published later."""
    if reason:
        request.session[_reason_key(event)] = reason


def _reason_key(event: Event) -> str:
    """It lapses with the next version."""
    return f"reason_{event.pk}_{event.publications.count()}"


@requires(Permission.RUN_RACES)
def publish(request: HttpRequest, pk: int) -> HttpResponse:
    """The address holds the choice of races, so what is published is what the page was made for."""
    event = find_event(request, pk)
    book, races = RatingBook(event), list(provisional_races(event))
    chosen = _chosen(request, races)
    incomplete = {race: _incomplete_starts(race, book) for race in chosen}
    leave = [
        start.pk
        for starts in incomplete.values()
        for start, _awaited, choice in starts
        if choice and request.GET.get(f"start_{start.pk}", choice) != "close"
    ]
    form = PublishForm(posted(request), initial={"reason": request.session.get(_reason_key(event))})
    if form.is_valid():
        with errors_on(form):
            reason, seen = form.cleaned_data["reason"], form.cleaned_data["seen"]
            announce_publication(request, publish_results(actor(request), event, chosen, reason, seen, leave))
            return redirect(chosen[0] if len(chosen) == 1 else event)
    outcome = outcome_of(event, chosen, leave, book)
    return form_page(
        request,
        form,
        _("Publish the results of %(event)s") % {"event": event},
        manage_url(event),
        "races/publishing/publish.html",
        choices=[(race, race in chosen, incomplete.get(race, ())) for race in races],
        event=event,
        leave=leave,
        several_fleets=len(book.fleets) > 1,
        outcome=outcome,
        blockers=(found := blockers(outcome)),
        causes=list(likelier_systems(book.fleets, book, event.next_race_day())) if found else (),
        warnings=warnings(outcome, book),
        tables=standings_tables(outcome.results),
        submit=_("Publish as final"),
    )


def _chosen(request: HttpRequest, races: list[Race]) -> list[Race]:
    """Those that were asked for; if none was, those that a fleet has completed."""
    if "race" in request.GET:
        return [race for race in races if str(race.pk) in request.GET.getlist("race")]
    complete_pks = set(publishable_starts().filter(race__in=races).values_list("race", flat=True))
    return [race for race in races if race.pk in complete_pks]


def _incomplete_starts(race: Race, book: RatingBook) -> list[tuple[Start, list[Runner], str | None]]:
    """With the boats that are awaited, and what is offered first if the fleet can be left for later."""
    sailing = {start: own for start, own in by_start(roster(race, book)) if start.is_under_way}
    return [
        (start, awaited, _first_choice(start, sailing))
        for start, own in sailing.items()
        if not start.is_final and (awaited := [runner for runner in own if runner.is_awaited])
    ]


def _first_choice(start: Start, sailing: Collection[Start]) -> str | None:
    """A fleet that is behind another may still be racing, so it is not closed unasked."""
    if start.is_closed or len(sailing) == 1:
        return None
    is_behind = not start.has_results or any(other.is_closed and other.has_results for other in sailing)
    return "leave" if is_behind else "close"
