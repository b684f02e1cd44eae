"""Results as files to take away."""

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from handicap.club.access.guards import shared
from handicap.toolkit.downloads import table_download
from races.common.finding import find_event, find_race, is_committee
from races.common.labels import race_title
from races.results import exports
from races.results.downloads import existing, standings_as_pdf, standings_as_table, standings_as_web_page
from races.results.reuse import reused
from races.results.shown import Shown, shown_race, shown_standings
from races.results.tables import all_race_tables, race_tables


def _shown(request: HttpRequest, pk: int) -> Shown:
    return existing(shown_standings(find_event(request, pk), is_committee(request)))


@shared
def standings(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    return standings_as_table(request, _shown(request, pk), extension)


@shared
def event_results(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    shown = _shown(request, pk)

    def make(name: str) -> HttpResponse:
        return table_download(name, extension, exports.results_sheet(all_race_tables(shown)))

    return reused(request, shown, f"{shown.results.name} {_('Results')}", make)


@shared
def race_results(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    race = find_race(request, pk)
    shown = shown_race(race, is_committee(request))
    if shown is None or not (tables := race_tables(shown, race.pk)):
        raise Http404

    def make(name: str) -> HttpResponse:
        return table_download(name, extension, exports.results_sheet(tables))

    return reused(request, shown, f"{race.event} {race_title(race)}", make)


@shared
def web_page(request: HttpRequest, pk: int) -> HttpResponse:
    return standings_as_web_page(request, _shown(request, pk))


@shared
def standings_alone(request: HttpRequest, pk: int) -> HttpResponse:
    return standings_as_pdf(request, _shown(request, pk), with_races=False)
