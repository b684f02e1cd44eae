"""The ratings that are valid on a day."""

from datetime import date

from django.utils.translation import gettext as _

from handicap.club.models import Club
from handicap.toolkit.pdf.report import Column, Report
from handicap.toolkit.wording import day, figure
from measurement.boats import register
from measurement.common.working import band_values, type_name
from measurement.models import RuleVersion


def rating_list_pdf(club: Club, on: date) -> bytes:
    rule = RuleVersion.in_force(on).rule
    certified, declared = [], []
    for boat in register.with_standing(register.boats_with_ratings(on), "rated", on).iterator(500):
        names = (boat.sail_number, boat.name, boat.own_type or type_name(boat.type, rule))
        if certificate := register.certificate_of(boat):
            rating = certificate.rating
            sizes = (
                figure(size, 2) for size in (rating.boat.length_m, rating.boat.beam_m, rating.sail_area_m2)
            )
            certified.append(
                (*names, *sizes, figure(rating.tcf), certificate.number, day(certificate.last_day))
            )
        for other in register.declared_of(boat):
            stated = figure(other.shown_value), band_values(other)
            declared.append((*names, other.issuer, *stated, day(other.valid_until)))

    report = Report(club, _("Rating list"), _("Valid on %(day)s") % {"day": day(on)})
    boat_columns = [Column(_("Sail no."), 17, strong=True), Column(_("Name"), 35), Column(_("Type"), 22)]
    until = Column(_("Valid until"), 30, figures=True)
    if certified:
        sizes_columns = [Column(heading, 14, figures=True) for heading in ("L (m)", "B (m)", "Z (m²)")]
        tcf = Column(_("TCF"), 16, figures=True, strong=True)
        report.table(
            [*boat_columns, *sizes_columns, tcf, Column(_("Certificate"), 19, True), until], certified
        )
    else:
        report.note(_("No boat has a valid certificate."))
    if declared:
        report.heading(_("Declared ratings"))
        values = [Column(_("Rating"), 14, True, strong=True), Column(_("Light / medium / strong"), 35, True)]
        report.table([*boat_columns, Column(_("Issuer"), 30), *values, until], declared)
    return report.render()
