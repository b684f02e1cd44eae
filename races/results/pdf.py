"""Race results and standings on paper."""

from contextlib import nullcontext
from decimal import Decimal

from django.utils.translation import gettext as _

from handicap.club.models import Club
from handicap.toolkit.pdf.report import Column, Report
from handicap.toolkit.wording import NOTHING, clock, day, duration, figure
from races.common.labels import (
    CODE_MEANINGS,
    code_meaning,
    conditions_text,
    course_text,
    race_title,
    rating_name,
    status_text,
)
from races.models.results import EnteredBoat
from races.results.explain import column_heading, points_text, score_text
from races.results.shown import Shown
from races.results.standings import StandingRow, StandingsTable, standings_tables
from races.results.tables import RaceTable, ResultRow, all_race_tables, publication_of

UPRIGHT_RACES, RACES_PER_TABLE = 7, 14
RACES_IN_PLACE_OF_PEOPLE = 2


def race_pdf(club: Club, shown: Shown, tables: list[RaceTable]) -> bytes:
    conditions = tables[0].sheet.conditions
    title = f"{shown.results.name}, {race_title(conditions)}"
    publication = publication_of(tables)
    report = Report(club, title, f"{day(conditions.date)} · {status_text(publication)}")
    _say_if_replaced(report, shown)
    report.note(conditions_text(conditions))
    for table in tables:
        own_status = f" · {status_text(table.publication)}" if table.publication and not publication else ""
        _add_race(report, table, table.fleet.name + own_status)
    scored = {table.fleet.fleet_id for table in tables}
    fleets = (each.fleet for each in shown.results.fleets)
    if left_out := [fleet.name for fleet in fleets if fleet.boats and fleet.fleet_id not in scored]:
        report.note(_("Fleets without a result in this race: %(fleets)s") % {"fleets": ", ".join(left_out)})
    return report.render()


def event_pdf(club: Club, shown: Shown, with_races: bool = True) -> bytes:
    """The standings, and then every race that they rest on."""
    tables = standings_tables(shown.results)
    races = all_race_tables(shown) if with_races else []
    most_races = max((len(table.results.sheets) for table in tables), default=0)
    if any(row.boat.sailed_by for table in tables for row in table.rows):
        most_races += RACES_IN_PLACE_OF_PEOPLE
    subtitle = f"{_('Standings')} · {status_text(shown.publication)}"
    report = Report(club, shown.results.name, subtitle, wide=most_races > UPRIGHT_RACES)
    _say_if_replaced(report, shown)
    if shown.publication and shown.publication.reason:
        report.note(_("Correction: %(reason)s") % {"reason": shown.publication.reason})
    for table in tables:
        with nullcontext() if table is tables[0] else report.together():
            _add_standings(report, table)
    if races:
        report.new_page()
    for race in races:
        conditions = race.sheet.conditions
        _add_race(report, race, f"{race_title(conditions)}, {day(conditions.date)}, {race.fleet.name}")
        report.note(conditions_text(conditions))
    return report.render()


def _say_if_replaced(report: Report, shown: Shown) -> None:
    if shown.replaced_by:
        report.heading(_("Replaced by version %(number)s") % {"number": shown.replaced_by})


def _add_standings(report: Report, table: StandingsTable) -> None:
    """Its notes stand above it, where they cannot end up on a page of their own."""
    report.heading(table.results.fleet.name)
    report.note(
        " ".join([*table.notes, _("Scores in brackets are discarded.") if table.has_discards else ""])
    )
    if table.legend:
        report.note("; ".join(table.legend) + ".")
    people = _people_column([row.boat for row in table.rows])
    for first in range(0, len(table.results.sheets), RACES_PER_TABLE):
        part = slice(first, first + RACES_PER_TABLE)
        races = [
            Column(column_heading(sheet) if sheet.origin else str(sheet.conditions.number), 15, figures=True)
            for sheet in table.results.sheets[part]
        ]
        report.table(
            [
                *(Column(_("Rank"), 14, strong=True), Column(_("Sail no."), 17), Column(_("Name"), 38)),
                *people,
                *races,
                *(Column(_("Total"), 13, figures=True), Column(_("Net"), 13, figures=True, strong=True)),
            ],
            [
                [
                    *(row.standing.shown_rank or NOTHING, *_boat_cells(row)),
                    *([row.boat.sailed_by] if people else []),
                    *(score_text(r, discarded) for _sheet, r, discarded in row.cells[part]),
                    *(points_text(row.standing.total), points_text(row.standing.net)),
                ]
                for row in table.rows
            ],
        )
    if unranked := [f"{row.name} ({row.races_sailed})" for row in table.rows if not row.standing.qualifies]:
        report.note(_("Not ranked, with too few races: %(boats)s.") % {"boats": ", ".join(unranked)})
    for tie in table.ties:
        report.note(tie)


def _boat_cells(row: StandingRow) -> tuple[str, str]:
    sailed = row.results.boats_of(row.standing.entry)
    return (row.boat.sail_number, row.boat.name) if sailed == str(row.boat) else ("", sailed)


def _people_column(boats: list[EnteredBoat]) -> list[Column]:
    names = [
        name
        for name, key in ((_("Helm"), "helm"), (_("Club"), "club"))
        if any(getattr(b, key) for b in boats)
    ]
    return [Column(", ".join(names).capitalize(), 48)] if names else []


def _add_race(report: Report, table: RaceTable, heading: str) -> None:
    report.heading(heading)
    if table.starts:
        report.note(_("Start at %(time)s") % {"time": ", ".join(map(clock, table.starts))})
    if course := course_text(table.sheet):
        report.note(course)
    columns = [Column(_("Place"), 13, strong=True), Column(_("Sail no."), 17), Column(_("Name"), 38)]
    columns += (people := _people_column([row.boat for row in table.rows]))
    columns += [Column(_("Finish"), 17, figures=True), Column(_("Elapsed"), 17, figures=True)]
    columns += [Column(_("Laps"), 14, figures=True)] if table.corrector.most_laps else []
    if table.is_handicapped:
        columns += [Column(rating_name(table.fleet.system), 14, figures=True)] if table.is_rated else []
        columns += [Column("TCF′", 14, figures=True)] if table.is_corrected_for_current else []
        columns.append(Column(_("Corrected"), 23, figures=True, strong=True))
    columns.append(Column(_("Points"), 18, figures=True))
    report.table(columns, [_race_cells(row, table, bool(people)) for row in table.rows])
    codes = {row.result.code for row in table.rows if not row.result.own_code}
    meanings = {code.value: str(meaning) for code, meaning in CODE_MEANINGS.items() if code in codes}
    for own in filter(None, (row.finish.own_code for row in table.rows if row.result.own_code)):
        meanings[own.code] = code_meaning(own.scores_as, own)
    report.note(" ".join(f"{code}: {meaning}." for code, meaning in meanings.items()))
    for row in table.rows:
        if row.decisions or row.timing.note:
            report.note(f"{row.boat}: {row.decisions} {row.timing.note}")
    if awaited := [*table.racing, *table.not_seen]:
        report.note(_("No result yet: %(boats)s") % {"boats": ", ".join(map(str, awaited))})


def _race_cells(row: ResultRow, table: RaceTable, names_people: bool) -> list[object]:
    place = _("guest") if row.boat.is_guest else row.result.place
    cells: list[object] = [place, row.boat.sail_number, row.boat.name]
    cells += [row.boat.sailed_by] if names_people else []
    cells += [clock(row.timing.finished_at), duration(row.finish.elapsed_s)]
    cells += [row.finish.laps] if table.corrector.most_laps else []
    if table.is_handicapped:
        ratings: list[Decimal | None] = [row.still_water_rating] if table.is_rated else []
        ratings += [row.finish.rating] if table.is_corrected_for_current else []
        cells += [*map(figure, ratings), duration(row.result.corrected_s)]
    return [*cells, score_text(row.result)]
