"""What certificates under every rule have on their paper. Heights are measured from the foot of the page."""

from decimal import Decimal
from functools import partial

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from reportlab.graphics.barcode.qr import QrCode
from reportlab.lib.colors import white
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from handicap.club.models import Club
from handicap.rule.tcf import Rating
from handicap.toolkit.pdf import style
from handicap.toolkit.pdf.style import BOLD, GREY, INK, RULE, SERIF, TAN, draw_block, draw_text
from handicap.toolkit.wording import day, figure, translated
from measurement.common import working
from measurement.common.rating import warnings_of
from measurement.models import Certificate, Status

LEFT, MIDDLE, RIGHT = 19 * mm, 105 * mm, 191 * mm
WIDTH = RIGHT - LEFT


def draw_frame(canvas: Canvas) -> None:
    for inset, width, colour in ((9 * mm, 1.6, INK), (10.6 * mm, 0.4, TAN)):
        canvas.setStrokeColor(colour)
        canvas.setLineWidth(width)
        canvas.rect(inset, inset, A4[0] - 2 * inset, A4[1] - 2 * inset)


def draw_heading(canvas: Canvas, certificate: Certificate, club: Club) -> None:
    style.draw_logo(canvas, club, LEFT, 260 * mm, 21 * mm)
    draw_text(canvas, certificate.issuer, MIDDLE, 276 * mm, 12, font=BOLD, align=0.5, width=120 * mm)
    title = _("Measurement certificate")
    draw_text(canvas, title, MIDDLE, 264.5 * mm, 25, font=SERIF, colour=TAN, align=0.5, width=120 * mm)
    draw_text(canvas, _("Number"), RIGHT, 276 * mm, 8, colour=GREY, align=1)
    draw_text(canvas, certificate.number, RIGHT, 271 * mm, 12, font=BOLD, align=1)
    draw_rule(canvas, LEFT, RIGHT, 258 * mm)
    if certificate.line_name:
        draw_text(canvas, certificate.line_name, MIDDLE, 259.6 * mm, 10, font=BOLD, align=0.5, width=120 * mm)
    draw_text(canvas, certificate.boat_name, MIDDLE, 245.5 * mm, 30, font=SERIF, align=0.5, width=WIDTH)
    rating, version = certificate.rating, certificate.rule_version
    rated_as = working.type_name(rating.boat.type, version.rule) if isinstance(rating, Rating) else ""
    facts = [
        (_("Sail number"), certificate.sail_number, 28),
        (_("Type"), certificate.own_type or rated_as, 40 if certificate.own_type else 32),
        (_("Year built"), certificate.build_year, 22),
        (_("Register number"), certificate.register_number, 30),
        (_("Owner"), certificate.owner if club.shows_owners else "", 52 if certificate.own_type else 60),
    ]
    stated = [fact for fact in facts if fact[1]]
    x = MIDDLE - sum(width for _label, _value, width in stated) * mm / 2
    for label, value, width in stated:
        centre = x + width * mm / 2
        draw_text(canvas, label, centre, 237.5 * mm, 8, colour=GREY, align=0.5)
        draw_text(canvas, value, centre, 232.5 * mm, 11.5, font=BOLD, align=0.5, width=(width - 2) * mm)
        x += width * mm


def draw_validity(canvas: Canvas, certificate: Certificate, check_url: str) -> None:
    measurement, width = certificate.measurement, 136 * mm
    period = {"first": day(certificate.valid_from), "last": day(certificate.valid_until)}
    draw_caption(canvas, _("Valid from %(first)s to %(last)s") % period, LEFT, 51 * mm)
    facts = [
        (_("Measurer"), f"{measurement.measured_by}, {day(measurement.measured_on)}"),
        (capfirst(_("issued by")), f"{certificate.issued_by}, {day(certificate.issued_at)}"),
        (_("Rule"), certificate.rule_version.name),
        (capfirst(_("replaces")), certificate.replaces),
    ]
    y = 45.4 * mm
    for label, value in facts:
        if value:
            draw_text(canvas, label, LEFT, y, 9, colour=GREY)
            draw_text(canvas, value, LEFT + 27 * mm, y, 9, width=width - 27 * mm)
            y -= 4.4 * mm
    draw_text(canvas, _("Dispensations"), LEFT, y, 9, colour=GREY)
    box = (LEFT + 27 * mm, y + 9, width - 27 * mm, y + 9 - 19.5 * mm)
    draw_block(canvas, certificate.dispensations or _("none"), box)

    size = 31 * mm
    canvas.setFillColor(INK)
    QrCode(check_url, width=size, height=size, qrBorder=0, qrLevel="M").drawOn(canvas, RIGHT - size, 24 * mm)
    canvas.linkURL(check_url, (RIGHT - size, 24 * mm, RIGHT, 24 * mm + size))
    draw_text(
        canvas, _("Still valid? Scan to check."), RIGHT - size / 2, 19.5 * mm, 7.5, align=0.5, width=size
    )
    source = "" if certificate.own_rule_id else _("After H. Vreedenburgh, Schip en Werf 30 (1963) no. 7.")
    credit = f"{source} {_('Not a TVF certificate of the Watersportverbond.')}"
    draw_text(canvas, credit, LEFT, 14.5 * mm, 7, colour=GREY, width=118 * mm)
    draw_text(canvas, check_url, RIGHT, 14.5 * mm, 7, colour=GREY, align=1, width=52 * mm)


def draw_stamp(canvas: Canvas, certificate: Certificate, club: Club) -> None:
    status = certificate.status_on(club.today())
    if status not in (Status.SUPERSEDED, Status.WITHDRAWN):
        return
    text = str(status.label).upper()
    canvas.saveState()
    canvas.translate(MIDDLE, 150 * mm)
    canvas.rotate(30)
    draw_text(canvas, text, 0, 0, 80, font=BOLD, colour=TAN.clone(alpha=0.55), align=0.5, width=190 * mm)
    canvas.restoreState()


def draw_caption(canvas: Canvas, text: str, x: float, y: float) -> None:
    draw_text(canvas, text, x, y, 12, font=SERIF, colour=TAN)


def draw_rule(canvas: Canvas, left: float, right: float, y: float) -> None:
    canvas.setStrokeColor(RULE)
    canvas.setLineWidth(0.5)
    canvas.line(left, y, right, y)


def draw_plate(canvas: Canvas, tcf: Decimal, left: float, bottom: float) -> None:
    width = 52 * mm
    centre = left + width / 2
    canvas.setFillColor(INK)
    canvas.roundRect(left, bottom, width, 46 * mm, 2 * mm, stroke=0, fill=1)
    write = partial(draw_text, canvas, colour=white, align=0.5, width=width - 6 * mm)
    write(_("Time correction factor"), centre, bottom + 38 * mm, 10)
    write(figure(tcf), centre, bottom + 18.5 * mm, 46, font=SERIF)
    write(_("corrected time = elapsed time × TCF"), centre, bottom + 6 * mm, 8)


def remarks_on(certificate: Certificate) -> list[str]:
    """As on its page."""
    warnings = warnings_of(certificate.rating, certificate.rule_version.definition)
    return list(filter(None, [working.change_note(certificate), *map(translated, warnings)]))
