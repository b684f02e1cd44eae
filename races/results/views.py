"""What sailors read: standings, race results and their versions."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from handicap.club.access.guards import shared
from handicap.club.access.middleware import club_of
from handicap.toolkit.downloads import pdf_response
from races.common.finding import find_event, find_race, is_committee, listed_races
from races.common.labels import race_title
from races.models import Event, Race, Start
from races.ratings.book import RatingBook
from races.ratings.roster import pursuit_starts
from races.results.downloads import existing, standings_as_pdf
from races.results.pdf import race_pdf
from races.results.reuse import reused
from races.results.sheets import conditions_of
from races.results.shown import Shown, open_starts, shown_race, shown_standings, shown_version
from races.results.standings import standings_tables
from races.results.tables import publication_of, race_tables


def _is_live(race: Race) -> bool:
    is_final = race.is_published and all(start.is_final or not start.at for start in race.starts.all())
    return not is_final and race.date <= timezone.localdate()


def _standings(request: HttpRequest, event: Event, version: int | None) -> Shown | None:
    return (
        shown_standings(event, is_committee(request))
        if version is None
        else shown_version(event.publications, version)
    )


def _incomplete_starts(request: HttpRequest, event: Event) -> list[Start]:
    """They are on the race's page, but not yet in the standings."""
    if not (event.live_results or is_committee(request)):
        return []
    starts = open_starts().filter(race__event=event, has_results=True, is_closed=False)
    in_order = starts.select_related("race", "fleet").order_by("race__number", "fleet")
    return [start for start in in_order if start.is_sailed]


@shared
def event(request: HttpRequest, pk: int, version: int | None = None) -> HttpResponse:
    found = find_event(request, pk)
    shown = _standings(request, found, version)
    publications = list(found.publications.defer("document", "corrections"))
    races = listed_races(found.races.all())
    context = {
        "event": found,
        "shown": shown,
        "publication": shown and shown.publication,
        "tables": standings_tables(shown.results) if shown else [],
        "incomplete": _incomplete_starts(request, found) if version is None else (),
        "races": races,
        "is_live": version is None and any(map(_is_live, races)),
        "publications": publications,
        "version": version,
    }
    return render(request, "races/results/event.html", context)


@shared
def standings_pdf(request: HttpRequest, pk: int, version: int | None = None) -> HttpResponse:
    return standings_as_pdf(request, existing(_standings(request, find_event(request, pk), version)))


def _race_results(
    request: HttpRequest, race: Race, version: int | None, book: RatingBook | None = None
) -> Shown | None:
    return (
        shown_race(race, is_committee(request), book)
        if version is None
        else shown_version(race.event.publications, version)
    )


@shared
def race(request: HttpRequest, pk: int, version: int | None = None) -> HttpResponse:
    found = find_race(request, pk)
    is_live = version is None and _is_live(found)
    book = RatingBook(found.event) if is_live else None  # the times to beat need it too
    shown = _race_results(request, found, version, book)
    tables = race_tables(shown, found.pk) if shown else []
    scored = {table.fleet.fleet_id for table in tables}
    context = {
        "race": found,
        "publication": publication_of(tables),
        "tables": tables,
        "conditions": tables[0].sheet.conditions if tables else conditions_of(found),
        "corrected_in": [
            publication
            for publication in found.event.publications.exclude(reason="").defer("document")
            if any(difference.race_number == found.number for difference in publication.differences)
        ],
        "pursuit": pursuit_starts(found)
        if found.method == Race.Method.PURSUIT and not found.is_closed
        else (),
        "is_live": is_live,
        "book": book,
        "other_starts": found.starts.exclude(fleet__in=scored).select_related("fleet"),
        "version": version,
    }
    return render(request, "races/results/race.html", context)


@shared
def results_pdf(request: HttpRequest, pk: int, version: int | None = None) -> HttpResponse:
    found = find_race(request, pk)
    shown = _race_results(request, found, version)
    if shown is None or not (tables := race_tables(shown, found.pk)):
        raise Http404
    club, title = club_of(request), f"{found.event} {race_title(found)}"
    return reused(request, shown, title, lambda name: pdf_response(race_pdf(club, shown, tables), name))
