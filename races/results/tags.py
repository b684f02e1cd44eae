from decimal import Decimal
from functools import lru_cache

from django import template
from django.urls import reverse
from django.utils import formats
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language

from handicap.toolkit.wording import NOTHING
from races.common import labels
from races.models.results import Sheet
from races.results import explain, plots, sums
from races.results.standings import StandingRow, StandingsTable

# At 360 px: how many scores fit beside a boat's name, and how many under it, by their length in characters.
BESIDE_HER_NAME, UNDER_HER_NAME = 3, ((4, 12), (6, 8), (99, 6))

register = template.Library()

for function in (
    explain.column_heading,
    explain.column_text,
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


@register.simple_tag
def column_url(sheet: Sheet, fleet_id: int, version: int | None) -> str:
    """The results that a column of the standings comes from."""
    kind, pk, anchor = "race", sheet.conditions.race_id, fleet_id
    if origin := sheet.origin:
        kind, pk = ("race", origin.race_id) if origin.race_id else ("event", origin.event_id)
        anchor, version = origin.basis[0][0], origin.version if version else None
    path = reverse(f"{kind}-version", args=[pk, version]) if version else reverse(kind, args=[pk])
    return f"{path}#fleet-{anchor}"


@register.filter
def scores_per_line(table: StandingsTable) -> int:
    """On a phone. Zero if they all fit beside her name."""
    columns = len(table.results.sheets)
    if columns <= BESIDE_HER_NAME and not any(row.boat.sailed_by or row.unranked for row in table.rows):
        return 0
    scores = {(result.points, out) for row in table.rows for _sheet, result, out in row.cells}
    longest = max((len(explain.points_text(points)) + 2 * out for points, out in scores), default=0)
    fitting = [count for most, count in UNDER_HER_NAME if longest <= most]
    return min((count for count in fitting if count >= columns), default=max(fitting))


@register.simple_tag
def standing_line(row: StandingRow, sum_url: str) -> SafeString:
    """Not in the template, because a series has thousands of cells. `sum_url` lacks only her entry."""
    boat, standing, language = row.boat, row.standing, get_language()
    name, more = row.results.billing(standing.entry)
    return format_html(
        '<tr data-boat="{}"><th scope="row" class="pinned"><a class="cell ranked" href="{}">'
        '<span class="place">{}</span><span>{}<small>{}</small>{}</span></a></th>'
        '<td class="num net"><strong>{}</strong></td>{}<td class="num total">{}</td></tr>',
        boat.boat_id,
        f"{sum_url}{standing.entry}" if sum_url else reverse("boat", args=[boat.boat_id]),
        standing.shown_rank or NOTHING,
        name,
        more,
        format_html('<small class="code">{}</small>', row.unranked) if row.unranked else "",
        explain.points_text(standing.net),
        mark_safe(
            "".join(_score_cell(r.points, r.shown_code, out, language) for _sheet, r, out in row.cells)
        ),
        explain.points_text(standing.total),
    )


@lru_cache(maxsize=4096)
def _score_cell(points: Decimal | None, code: str | None, discarded: bool, language: str) -> SafeString:
    cell = '<td class="num discarded">({}){}</td>' if discarded else '<td class="num">{}{}</td>'
    return format_html(
        cell, explain.points_text(points), format_html("<small>{}</small>", code) if code else ""
    )
