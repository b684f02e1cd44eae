from decimal import Decimal
from functools import lru_cache
from typing import Any

from django import template
from django.db.models import OuterRef, Subquery
from django.http import HttpRequest
from django.utils import formats
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language

from handicap.toolkit.pages import page_of
from measurement.models import Boat
from races.common import labels
from races.common.finding import visible_events
from races.models import Publication
from races.results import explain, plots, sums
from races.results.tables import StandingRow, standing_row

EVENTS_PER_PAGE = 8

register = template.Library()

for function in (
    explain.points_text,
    explain.score_text,
    plots.gap_plot,
    plots.rank_plot,
    sums.sum_text,
    sums.lacking,
):
    register.filter(function)


@register.filter
def figure_name(figure: str) -> str:
    return str(labels.FIGURE_NAMES[figure])


@register.filter
def local_decimals(written: str) -> str:
    return written.replace(".", formats.get_format("DECIMAL_SEPARATOR"))


@register.filter
def score_cells(row: StandingRow) -> SafeString:
    """Not in the template, because a series has thousands."""
    language = get_language()
    return mark_safe(
        "".join(_score_cell(r.points, r.shown_code, out, language) for _sheet, r, out in row.cells)
    )


@lru_cache(maxsize=4096)
def _score_cell(points: Decimal | None, code: str | None, discarded: bool, language: str) -> SafeString:
    cell = '<td class="num discarded">({}){}</td>' if discarded else '<td class="num">{}{}</td>'
    return format_html(
        cell, explain.points_text(points), format_html("<small>{}</small>", code) if code else ""
    )


@register.inclusion_tag("races/results/boat_results.html")
def boat_results(request: HttpRequest, boat: Boat) -> dict[str, Any]:
    """Her place in the last publication of each event."""
    last = Publication.objects.filter(event=OuterRef("event")).values("version")[:1]
    events = visible_events(request).filter(entries__boat=boat)
    publications = Publication.objects.filter(event__in=events, version=Subquery(last))
    page = page_of(request, publications.order_by("-published_at"), EVENTS_PER_PAGE)
    series = [
        (publication, fleet, standing_row(fleet, standing))
        for publication in page
        for fleet in publication.results.fleets
        for standing in fleet.score.standings
        if fleet.sheets and fleet.fleet.boats[standing.entry].boat_id == boat.pk
    ]
    listed = [publication.event_id for publication, _fleet, _row in series]
    others = events.exclude(pk__in=listed)[:EVENTS_PER_PAGE] if page.number == 1 else ()
    return {"request": request, "page": page, "series": series, "others": others}
