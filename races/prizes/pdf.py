"""The prize list, to read out."""

from django.utils.translation import gettext as _

from handicap.club.models import Club
from handicap.toolkit.pdf.report import Column, Report
from races.prizes.winners import Award


def prizes_pdf(club: Club, title: str, status: str, awards: list[Award]) -> bytes:
    report = Report(club, title, status)
    columns = [Column(_("Prize"), 16, strong=True), Column(_("Name"), 42, strong=True), Column("", 75)]
    for award in awards:
        report.heading(award.title)
        if notes := " ".join(filter(None, (award.terms, "" if award.winners else _("Nobody has won it.")))):
            report.note(notes)
        if rows := [(each.place_text, each.name, each.details, each.merit) for each in award.winners]:
            report.table([*columns, Column("", 28, figures=True)], rows)
        for tie in award.ties:
            report.note(tie)
    return report.render()
