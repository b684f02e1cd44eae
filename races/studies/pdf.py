"""A fairness report or a what-if, for the members' meeting."""

from reportlab.lib.units import mm
from reportlab.platypus import Spacer

from handicap.club.models import Club
from handicap.toolkit.pdf.chart import drawing_of
from handicap.toolkit.pdf.report import Column, Report
from handicap.toolkit.pdf.style import paragraph
from handicap.toolkit.wording import moment
from races.models import Study
from races.studies.sections import sections_of


def study_pdf(club: Club, study: Study) -> bytes:
    report = Report(club, str(study), moment(study.made_at))
    for section in sections_of(study):
        report.heading(section.heading)
        for text in section.paragraphs:
            report.story += [Spacer(0, 1.5 * mm), paragraph(text, 10)]
        if section.charts:
            cells = [[paragraph(caption, 8), drawing_of(chart)] for chart, caption in section.charts]
            report.side_by_side(cells, 3 * mm)
        if section.rows:
            widths = [
                min(max(len(row[i]) for row in (section.header, *section.rows)), 32) + 3
                for i in range(len(section.header))
            ]
            report.table(
                [Column(heading, widths[i], figures=i > 0) for i, heading in enumerate(section.header)],
                section.rows,
            )
    return report.render()
