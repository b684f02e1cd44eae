"""Lists for the start vessel, for when the phones are wet."""

from django.utils.translation import gettext as _

from handicap.club.models import Club
from handicap.toolkit.pdf.report import Column, Report
from handicap.toolkit.wording import clock, day, duration, figure
from races.common.labels import race_title, rating_name
from races.models import Fleet, Race
from races.ratings.roster import by_start, pursuit_starts, roster

SPARE_LINES, LINES_PER_PAGE, LAP_BOXES = 3, 21, 8


def _report(club: Club, race: Race, title: str) -> Report:
    return Report(club, title, f"{race.event}, {race_title(race)} · {day(race.date)}")


def entry_list_pdf(club: Club, race: Race) -> bytes:
    report = _report(club, race, _("Entry list"))
    for start, runners in by_start([runner for runner in roster(race) if not runner.has_left]):
        report.heading(start.fleet.name)
        report.note(_("Start at %(time)s") % {"time": clock(start.counted_at) or "…………………"})
        columns = [
            *(Column(_("Came"), 15), Column(_("Sail no."), 20, strong=True), Column(_("Name"), 45)),
            *(Column(rating_name(start.fleet.system), 20, figures=True), Column(_("Note"), 50)),
        ]
        rows = [
            [
                *("", runner.entry.boat.sail_number, runner.entry.boat.name),
                _("No rating") if runner.lacks_rating_in else figure(runner.rating),
                _("guest") if runner.entry.is_guest else runner.entry.helm,
            ]
            for runner in runners
        ]
        report.table(columns, rows, to_fill=True)
    return report.render()


def finish_sheet_pdf(club: Club, race: Race) -> bytes:
    """Blank lines, because boats are written down in the order in which they finish."""
    report, runners = _report(club, race, _("Finish sheet")), roster(race)
    starts = [_("Start of %(fleet)s") % {"fleet": start.fleet} for start, _runners in by_start(runners)]
    on_distance = race.event.fleets.filter(system=Fleet.System.TIME_ON_DISTANCE).exists()
    blanks = [*starts, *([_("Distance")] if on_distance else []), _("Wind and current")]
    on_laps = by_start([runner for runner in runners if runner.start.counts_laps and not runner.has_left])
    report.table([Column(text, 1) for text in blanks], [[""] * len(blanks)], to_fill=True)
    columns = [Column("#", 8), Column(_("Sail number"), 35)]
    columns += [Column(_("Hour"), 15), Column(_("Minute"), 15), Column(_("Second"), 15)]
    columns += [Column(_("Laps"), 15)] if on_laps else []
    columns += [Column(_("Code"), 15), Column(_("Note"), 45)]
    lines = max(len(runners) + SPARE_LINES, LINES_PER_PAGE)
    report.table(
        columns, [[number, *[""] * (len(columns) - 1)] for number in range(1, lines + 1)], to_fill=True
    )
    for start, own in on_laps:
        report.heading(f"{_('Laps')}, {start.fleet.name}")
        report.note(_("Tick a box for each lap, also for the one that ends at her finish."))
        boxes = [Column(str(lap), 11) for lap in range(1, LAP_BOXES + 1)]
        report.table(
            [Column(_("Sail no."), 20, strong=True), Column(_("Name"), 40), *boxes],
            [[r.entry.boat.sail_number, r.entry.boat.name, *[""] * LAP_BOXES] for r in own],
            to_fill=True,
        )
    return report.render()


def pursuit_pdf(club: Club, race: Race) -> bytes:
    report = _report(club, race, _("Start times"))
    note = _("The slowest boat is expected to need %(minutes)s minutes. The first boat home wins.")
    report.note(note % {"minutes": race.pursuit_minutes})
    for start, lines in pursuit_starts(race):
        report.heading(start.fleet.name)
        if start.fleet.system == Fleet.System.TIME_ON_DISTANCE:
            miles = figure(start.distance_nm, 0)
            report.note(_("Over %(miles)s nautical miles.") % {"miles": miles} if miles else _("No distance"))
        columns = [
            *(Column(_("Start"), 18, strong=True), Column(_("After the first"), 22)),
            *(Column(_("Sail no."), 20), Column(_("Name"), 50)),
            Column(rating_name(start.fleet.system), 18, figures=True),
        ]
        rows = [
            [
                *(clock(line.at), duration(line.delay_s)),
                *(line.runner.entry.boat.sail_number, line.runner.entry.boat.name),
                figure(line.runner.rating) or _("No rating"),
            ]
            for line in lines
        ]
        report.table(columns, rows)
    return report.render()
