"""The speed check as an annex to the certificate."""

from collections.abc import Sequence

from django.utils.translation import gettext as _
from reportlab.lib.units import mm
from reportlab.platypus import Flowable, Spacer

from handicap.club.models import Club
from handicap.toolkit.pdf.chart import drawing_of
from handicap.toolkit.pdf.report import Column, Report
from handicap.toolkit.pdf.style import BOLD, paragraph
from handicap.vpp.conditions import Course
from measurement.models import Certificate, SpeedCheck, Status
from measurement.speed import sentences
from measurement.speed.charts import polar_chart


def annex_pdf(club: Club, check: SpeedCheck, course: Course) -> bytes:
    compared, polar = check.compared(course), check.prediction.polar
    subtitle = [_("Course: %(course)s") % {"course": sentences.COURSES[course]}]
    if certificate := _certificate_of(check, club):
        subtitle.insert(0, _("Annex to certificate %(number)s") % {"number": certificate.number})
    report = Report(club, f"{_('Speed check')}: {check.boat}", " · ".join(subtitle))
    report.story += [Spacer(0, 4 * mm), paragraph(sentences.verdict(check, compared), 12, BOLD)]
    headings = sentences.band_headings(check)
    report.table(_columns(_("Wind"), headings), sentences.comparison_rows(check, compared))
    report.heading(_("More sail or more stability"))
    report.table(_columns(_("Seconds per hour"), headings), sentences.what_if_rows(check, compared))
    report.note(sentences.flag_note())
    beside = [
        part for caution in sentences.cautions(check) for part in (paragraph(caution), Spacer(0, 2 * mm))
    ]
    caption = _("Boat speed by true wind angle. Dots: best VMG. Dashed: outside the range of a method.")
    cells: list[list[Flowable]] = [
        [drawing_of(polar_chart(polar)), paragraph(caption, 8)],
        [paragraph(_("How far to trust it"), 10, BOLD), *beside],
    ]
    report.side_by_side(cells, 6 * mm)

    report.new_page()
    report.heading(_("The polar in figures"))
    header, *rows = sentences.polar_rows(polar)
    report.table(_columns(header[0], header[1:]), rows)
    report.note(sentences.flag_note())
    report.heading(_("What went in"))
    report.table(
        [Column("", 3), Column("", 1, figures=True), Column("", 1, figures=True)], sentences.input_rows(check)
    )
    report.note(sentences.stamp(check))
    return report.render()


def _certificate_of(check: SpeedCheck, club: Club) -> Certificate | None:
    """One that holds or will hold, and that states what was checked."""
    issued = Certificate.objects.filter(boat=check.boat, measurement=check.measurement)
    holding = (each for each in issued if each.status_on(club.today()) in (Status.VALID, Status.UPCOMING))
    return next((each for each in holding if each.tcf == check.subject.formula_tcf), None)


def _columns(corner: str, headings: Sequence[str]) -> list[Column]:
    return [Column(corner, 3), *(Column(heading, 1, figures=True) for heading in headings)]
