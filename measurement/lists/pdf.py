"""The ratings that are valid on a day."""

from collections import defaultdict
from datetime import date

from django.utils.translation import gettext as _

from handicap.club.models import Club
from handicap.rule.tcf import Rating
from handicap.rule.version import Rule
from handicap.toolkit.pdf.report import Column, Report
from handicap.toolkit.wording import day, figure
from measurement.boats import register
from measurement.common.working import band_values, type_name
from measurement.models import Boat, RuleVersion


def rating_list_pdf(club: Club, on: date) -> bytes:
    rule = RuleVersion.in_force(on).rule
    certified, declared, own = [], [], defaultdict(list)
    for boat in register.with_standing(register.boats_with_ratings(on), "rated", on).iterator(500):
        for certificate in register.certificates_of(boat):
            rating, names = certificate.rating, _names(boat, certificate.sail_plan, rule)
            stated = figure(rating.tcf), certificate.number, day(certificate.last_day)
            if isinstance(rating, Rating):
                sizes = (
                    figure(size, 2)
                    for size in (rating.boat.length_m, rating.boat.beam_m, rating.sail_area_m2)
                )
                certified.append((*names, *sizes, *stated))
            else:
                own[certificate.own_rule].append((*names, band_values(certificate), *stated))
        for other in register.declared_of(boat):
            values = figure(other.shown_value), band_values(other)
            declared.append(
                (*_names(boat, other.sail_plan, rule), other.issuer, *values, day(other.valid_until))
            )

    report = Report(club, _("Rating list"), _("Valid on %(day)s") % {"day": day(on)})
    boat_columns = [Column(_("Sail no."), 17, strong=True), Column(_("Name"), 35), Column(_("Type"), 22)]
    until = Column(_("Valid until"), 30, figures=True)
    last_columns = [
        Column(_("TCF"), 16, figures=True, strong=True),
        Column(_("Certificate"), 19, True),
        until,
    ]
    bands = Column(_("Light / medium / strong"), 35, True)
    if certified:
        sizes_columns = [Column(heading, 14, figures=True) for heading in ("L (m)", "B (m)", "Z (m²)")]
        report.table([*boat_columns, *sizes_columns, *last_columns], certified)
    elif not own:
        report.note(_("No boat has a valid certificate."))
    for own_rule, rows in own.items():
        report.heading(str(own_rule))
        has_bands = any(row[len(boat_columns)] for row in rows)
        report.table([*boat_columns, bands if has_bands else Column("", 5), *last_columns], rows)
    if declared:
        report.heading(_("Declared ratings"))
        rating_column = Column(_("Rating"), 14, True, strong=True)
        report.table([*boat_columns, Column(_("Issuer"), 30), rating_column, bands, until], declared)
    return report.render()


def _names(boat: Boat, sail_plan: str, rule: Rule) -> tuple[str, str, str]:
    name = f"{boat.name} ({sail_plan})" if sail_plan else boat.name
    return boat.sail_number, name, boat.own_type or type_name(boat.type, rule)
