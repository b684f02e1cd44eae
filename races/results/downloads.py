"""The standings of an event or a championship as files."""

from django.http import Http404, HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from handicap.club.access.middleware import club_of
from handicap.toolkit.downloads import download, pdf_response, table_download
from races.results import exports
from races.results.pdf import event_pdf
from races.results.reuse import reused
from races.results.shown import Shown
from races.results.standings import standings_tables
from races.results.tables import all_race_tables


def existing(shown: Shown | None) -> Shown:
    if shown is None:
        raise Http404
    return shown


def standings_as_pdf(request: HttpRequest, shown: Shown, with_races: bool = True) -> HttpResponse:
    title = f"{shown.results.name} {_('Standings')}"
    return reused(
        request, shown, title, lambda name: pdf_response(event_pdf(club_of(request), shown, with_races), name)
    )


def standings_as_table(request: HttpRequest, shown: Shown, extension: str) -> HttpResponse:
    def make(name: str) -> HttpResponse:
        races = all_race_tables(shown)
        more = [exports.results_sheet(races)] if races else []
        return table_download(name, extension, exports.standings_sheet(shown.results), *more)

    return reused(request, shown, f"{shown.results.name} {_('Standings')}", make)


def standings_as_web_page(request: HttpRequest, shown: Shown) -> HttpResponse:
    def make(name: str) -> HttpResponse:
        tables = {"standings": standings_tables(shown.results), "races": all_race_tables(shown)}
        page = render_to_string(
            "races/results/web_page.html", {"club": club_of(request), "shown": shown} | tables
        )
        return download(page.encode(), name, "html")

    return reused(request, shown, shown.results.name, make)
