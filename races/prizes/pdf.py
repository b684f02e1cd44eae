"""The prize list, to read out."""

from django.utils.translation import gettext as _

from handicap.club.models import Club
from handicap.toolkit.pdf.report import Column, Report
from races.prizes.winners import Award


def prizes_pdf(club: Club, title: str, status: str, awards: list[Award]) -> bytes:
    report = Report(club, title, status)
    names_people = any(winner.boat.sailed_by for award in awards for winner in award.winners)
    columns = [
        Column(_("Prize"), 14, strong=True),
        Column(_("Name"), 40, strong=True),
        Column(_("Sail no."), 17),
    ]
    columns += [Column(_("Helm"), 55, strong=True)] if names_people else []
    for award in awards:
        report.heading(award.title)
        if notes := " ".join(filter(None, (award.terms, "" if award.winners else _("Nobody has won it.")))):
            report.note(notes)
        rows = [
            [
                *(winner.place_text, winner.boat.name, winner.boat.sail_number),
                *([winner.boat.sailed_by] if names_people else []),
                winner.merit,
            ]
            for winner in award.winners
        ]
        if rows:
            report.table([*columns, Column("", 28, figures=True)], rows)
        for tie in award.ties:
            report.note(tie)
    return report.render()
