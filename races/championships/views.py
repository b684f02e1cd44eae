"""What sailors read of a championship: its standings, each boat's sum, and the downloads."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from handicap.club.access.guards import shared
from races.championships.finding import find_championship, public_championships
from races.championships.outcome import Outcome, outcome_of, shown_championship
from races.championships.season import Season
from races.championships.warnings import warnings
from races.common.finding import is_committee
from races.models import Championship, Entry
from races.results import downloads
from races.results.explain_championship import explain_rules, explain_stage
from races.results.shown import Shown, shown_version
from races.results.standings import standing_row, standings_tables


def _shown_and_outcome(
    request: HttpRequest, season: Season, version: int | None
) -> tuple[Shown | None, Outcome | None]:
    if version is not None:
        return shown_version(season.championship.publications, version), None
    outcome = outcome_of(season)
    return shown_championship(season, outcome, is_committee(request)), outcome


def shown_to(request: HttpRequest, championship: Championship, version: int | None = None) -> Shown | None:
    return _shown_and_outcome(request, Season(championship), version)[0]


def _existing(request: HttpRequest, pk: int, version: int | None = None) -> Shown:
    return downloads.existing(shown_to(request, find_championship(request, pk), version))


@shared
def championship(request: HttpRequest, pk: int, version: int | None = None) -> HttpResponse:
    found, may_manage = find_championship(request, pk), is_committee(request)
    season = Season(found)
    shown, outcome = _shown_and_outcome(request, season, version)
    here = (
        found.get_absolute_url() if version is None else reverse("championship-version", args=[pk, version])
    )
    context = {
        "championship": found,
        "shown": shown,
        "publication": shown and shown.publication,
        "tables": standings_tables(shown.results) if shown else [],
        "sums": f"{here}sum/",
        "outcome": outcome,
        "warnings": warnings(season) if outcome and may_manage and not (shown and shown.final) else (),
        "is_hidden": may_manage and not public_championships().filter(pk=pk).exists(),
        "waiting": season.waiting if may_manage else (),
        "counted": [each for each in season.counted if may_manage or each.event.is_public],
        "publications": found.publications.defer("document", "corrections"),
        "version": version,
    }
    return render(request, "races/championships/championship.html", context)


def _row_of(entry_pk: int, shown: Shown) -> str:
    """A row is known by her first entry, so a saved link may name another of that boat."""
    rows = {key: boat.boat_id for each in shown.results.fleets for key, boat in each.fleet.boats.items()}
    if str(entry_pk) in rows or any(each.by_helm for each in shown.results.fleets):
        return str(entry_pk)
    boat_pk = get_object_or_404(Entry, pk=entry_pk).boat_id
    return next((key for key, pk in rows.items() if pk == boat_pk), "")


@shared
def her_sum(request: HttpRequest, pk: int, entry_pk: int, version: int | None = None) -> HttpResponse:
    """In every fleet of the championship that she stands in."""
    found = find_championship(request, pk)
    latest, outcome = _shown_and_outcome(request, Season(found), version)
    shown = downloads.existing(latest)
    entry = _row_of(entry_pk, shown)
    sums = []
    for results in shown.results.fleets:
        for standing in (each for each in results.score.standings if each.entry == entry):
            row = standing_row(results, standing)
            behind = (s for s in results.score.standings if s.tie_break and s.tie_break.other == entry)
            ties = [row.tie, *(standing_row(results, each).tie for each in behind)]
            lines = [(*cell, explain_stage(entry, index, results)) for index, cell in enumerate(row.cells)]
            sums.append((row, lines, list(filter(None, ties)), explain_rules(results)))
    if not sums:
        raise Http404
    context = {"championship": found, "publication": shown.publication, "sums": sums, "version": version}
    return render(
        request, "races/championships/sum.html", context | {"first": sums[0][0], "outcome": outcome}
    )


@shared
def standings_pdf(request: HttpRequest, pk: int, version: int | None = None) -> HttpResponse:
    return downloads.standings_as_pdf(request, _existing(request, pk, version))


@shared
def standings_table(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    return downloads.standings_as_table(request, _existing(request, pk), extension)


@shared
def web_page(request: HttpRequest, pk: int) -> HttpResponse:
    return downloads.standings_as_web_page(request, _existing(request, pk))
