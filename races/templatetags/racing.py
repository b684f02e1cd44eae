from decimal import Decimal
from functools import lru_cache
from typing import Any

from django import template
from django.db.models import OuterRef, Subquery
from django.http import HttpRequest
from django.utils import formats, timezone
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from handicap.scoring.codes import Code
from handicap.toolkit.pages import page_of
from measurement.models import Boat
from races.models import Publication, Race, Start, Study
from races.results import explain, labels, plots
from races.results.tables import StandingRow, standing_row
from races.views.finding import visible_events

EVENTS_PER_PAGE = 8

register = template.Library()
for function in (
    explain.points_text,
    explain.score_text,
    labels.conditions_text,
    labels.course_text,
    labels.current_text,
    labels.race_title,
    labels.rating_name,
    labels.status_text,
    plots.gap_plot,
    plots.rank_plot,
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
    return mark_safe("".join(_score_cell(r.points, r.code, out, language) for _sheet, r, out in row.cells))


@lru_cache(maxsize=4096)
def _score_cell(points: Decimal | None, code: Code | None, discarded: bool, language: str) -> SafeString:
    cell = '<td class="num discarded">({}){}</td>' if discarded else '<td class="num">{}{}</td>'
    return format_html(
        cell, explain.points_text(points), format_html("<small>{}</small>", code) if code else ""
    )


@register.filter
def progress(race: Race) -> tuple[str, str]:
    """A style and a word, for a race from `listed_races`."""
    starts = race.starts.all()
    states = {start.state for start in starts}
    sailed = [start for start in starts if start.has_results and start.state == Start.State.SET]
    if race.is_published:
        return "valid", _("Final") if all(start.is_final for start in sailed) else _("Partly final")
    if states == {Start.State.ABANDONED}:
        return "ended", _("Abandoned")
    if sailed and race.event.live_results:
        return ("upcoming", _("Provisional")) if race.is_closed else ("live", _("Finishing"))
    if Start.State.POSTPONED in states:
        return "upcoming", _("Postponed")
    first = min((start.counted_at for start in starts if start.counted_at), default=None)
    return "", f"{timezone.localtime(first):%H:%M}" if first else ""


@register.inclusion_tag("races/boat_results.html")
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


@register.inclusion_tag("races/sailed_to.html")
def sailed_to(boat: Boat) -> dict[str, Any]:
    """From the last fairness report."""
    study = Study.objects.filter(under="").exclude(result="").first()
    rows = study.report.boats if study else ()
    return {"study": study, "row": next((row for row in rows if row.boat_id == boat.pk), None)}


@register.filter
def final_fleets(race: Race) -> str:
    """Their names, if the race is not final for all that sailed it."""
    starts = [start for start in race.starts.select_related("fleet") if start.is_final or start.is_under_way]
    final = [start.fleet.name for start in starts if start.is_final]
    return ", ".join(final) if len(final) < len(starts) else ""
