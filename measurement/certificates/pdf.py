"""The certificate: one A4 page. Heights are measured from the foot of the page."""

import io
from functools import partial

from django.utils import translation
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from reportlab.graphics.barcode.qr import QrCode
from reportlab.lib.colors import white
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from handicap.club.models import Club
from handicap.toolkit.pdf import style
from handicap.toolkit.pdf.style import BOLD, CLOTH, GREY, INK, RULE, SANS, SERIF, TAN, draw_block, draw_text
from handicap.toolkit.wording import day, figure
from measurement.certificates.drawing import draw_yacht
from measurement.common import working
from measurement.models import Certificate, Status

LEFT, MIDDLE, RIGHT = 19 * mm, 105 * mm, 191 * mm
WIDTH = RIGHT - LEFT


def certificate_pdf(certificate: Certificate, club: Club, check_url: str) -> bytes:
    style.register_fonts()
    content = io.BytesIO()
    canvas = Canvas(content, pagesize=A4, initialFontName=SANS, lang=translation.get_language())  # type: ignore[arg-type]
    canvas.setTitle(f"{_('Certificate')} {certificate}")
    canvas.setAuthor(certificate.issuer)
    _frame(canvas)
    _heading(canvas, certificate, club)
    draw_yacht(canvas, LEFT, 143 * mm, _("section at the mast"))
    _measurements(canvas, certificate)
    _sum(canvas, certificate)
    _running_water(canvas, certificate)
    _validity(canvas, certificate, check_url)
    if (status := certificate.status_on(club.today())) in (Status.SUPERSEDED, Status.WITHDRAWN):
        _stamp(canvas, str(status.label).upper())
    canvas.save()
    return content.getvalue()


def _frame(canvas: Canvas) -> None:
    for inset, width, colour in ((9 * mm, 1.6, INK), (10.6 * mm, 0.4, TAN)):
        canvas.setStrokeColor(colour)
        canvas.setLineWidth(width)
        canvas.rect(inset, inset, A4[0] - 2 * inset, A4[1] - 2 * inset)


def _heading(canvas: Canvas, certificate: Certificate, club: Club) -> None:
    style.draw_logo(canvas, club, LEFT, 260 * mm, 21 * mm)
    draw_text(canvas, certificate.issuer, MIDDLE, 276 * mm, 12, font=BOLD, align=0.5, width=120 * mm)
    title = _("Measurement certificate")
    draw_text(canvas, title, MIDDLE, 264.5 * mm, 25, font=SERIF, colour=TAN, align=0.5, width=120 * mm)
    draw_text(canvas, _("Number"), RIGHT, 276 * mm, 8, colour=GREY, align=1)
    draw_text(canvas, certificate.number, RIGHT, 271 * mm, 12, font=BOLD, align=1)
    _rule(canvas, LEFT, RIGHT, 258 * mm)
    draw_text(canvas, certificate.boat_name, MIDDLE, 245.5 * mm, 30, font=SERIF, align=0.5, width=WIDTH)
    rated_as = working.type_name(certificate.rating.boat.type, certificate.rule_version.rule)
    facts = [
        (_("Sail number"), certificate.sail_number, 28),
        (_("Type"), certificate.own_type or rated_as, 40 if certificate.own_type else 32),
        (_("Year built"), certificate.build_year, 22),
        (_("Register number"), certificate.register_number, 30),
        (_("Owner"), certificate.owner, 52 if certificate.own_type else 60),
    ]
    stated = [fact for fact in facts if fact[1]]
    x = MIDDLE - sum(width for _label, _value, width in stated) * mm / 2
    for label, value, width in stated:
        centre = x + width * mm / 2
        draw_text(canvas, label, centre, 237.5 * mm, 8, colour=GREY, align=0.5)
        draw_text(canvas, value, centre, 232.5 * mm, 11.5, font=BOLD, align=0.5, width=(width - 2) * mm)
        x += width * mm


def _measurements(canvas: Canvas, certificate: Certificate) -> None:
    left, y = 121 * mm, 219 * mm
    _caption(canvas, _("Measurements"), left, y)
    lines = working.measurement_lines(certificate.rating)
    step = min(12 * mm, 74 * mm / len(lines))
    y -= 2 * mm
    for line in lines:
        baseline = y - step / 2 + (0.4 * mm if line.detail else -1.1 * mm)
        draw_text(canvas, line.symbol, left, baseline, 11, font=BOLD, colour=TAN)
        draw_text(canvas, line.label, left + 5 * mm, baseline, 9.5, width=38 * mm)
        draw_text(canvas, line.detail, left + 5 * mm, baseline - 3 * mm, 7, colour=GREY, width=65 * mm)
        font = BOLD if line.symbol else SANS
        draw_text(canvas, line.value, RIGHT, baseline, 10.5, font=font, align=1, width=26 * mm)
        y -= step
        _rule(canvas, left, RIGHT, y)


def _sum(canvas: Canvas, certificate: Certificate) -> None:
    rating, right, y = certificate.rating, 131 * mm, 135 * mm
    _caption(canvas, _("The sum"), LEFT, y)
    draw_text(canvas, working.FORMULA, right, y, 9, colour=GREY, align=1)
    y -= 1 * mm
    for line in working.term_lines(rating, certificate.rule_version.rule):
        y -= 5 * mm
        draw_text(canvas, line.symbol, LEFT, y, 9.5, font=BOLD)
        draw_text(canvas, line.label, LEFT + 13 * mm, y, 9.5, width=31 * mm)
        draw_text(canvas, line.detail, LEFT + 49 * mm, y, 9.5, colour=GREY, width=41 * mm)
        draw_text(canvas, line.value, right, y, 9.5, align=1, width=22 * mm)
    _rule(canvas, LEFT, right, y - 2 * mm)
    draw_text(canvas, _("Together, before rounding"), LEFT + 13 * mm, y - 6.2 * mm, 9.5)
    draw_text(canvas, figure(rating.total), right, y - 6.2 * mm, 9.5, font=BOLD, align=1)

    left, width = 139 * mm, 52 * mm
    centre = left + width / 2
    canvas.setFillColor(INK)
    canvas.roundRect(left, 92 * mm, width, 46 * mm, 2 * mm, stroke=0, fill=1)
    write = partial(draw_text, canvas, colour=white, align=0.5, width=width - 6 * mm)
    write(_("Time correction factor"), centre, 130 * mm, 10)
    write(figure(rating.tcf), centre, 110.5 * mm, 46, font=SERIF)
    write(_("corrected time = elapsed time × TCF"), centre, 98 * mm, 8)


def _running_water(canvas: Canvas, certificate: Certificate) -> None:
    rule = certificate.rule_version.rule
    _caption(canvas, _("In running water"), LEFT, 83.5 * mm)
    draw_text(canvas, "TCF′ = 1 − (1 − TCF) / p", RIGHT, 83.5 * mm, 9, colour=GREY, align=1)
    lines = working.current_lines(certificate.tcf, rule)
    canvas.setFillColor(CLOTH)
    canvas.rect(LEFT, 64 * mm, WIDTH, 17 * mm, stroke=0, fill=1)
    width = WIDTH / len(lines)
    for index, line in enumerate(lines):
        centre = LEFT + (index + 0.5) * width
        draw_text(canvas, line.label, centre, 76.6 * mm, 8.5, align=0.5, width=width - 2 * mm)
        draw_text(canvas, line.value, centre, 70.6 * mm, 13, font=BOLD, align=0.5, width=width - 2 * mm)
        draw_text(canvas, f"p = {line.detail}", centre, 66.2 * mm, 8, colour=GREY, align=0.5)
    note = _(
        "Tidal current in knots. On a river p = 1 + %(factor)s × V, with V in km/h (negative if against)."
    )
    draw_text(
        canvas, note % {"factor": figure(rule.river_per_kmh)}, LEFT, 60 * mm, 8, colour=GREY, width=WIDTH
    )


def _validity(canvas: Canvas, certificate: Certificate, check_url: str) -> None:
    measurement, width = certificate.measurement, 136 * mm
    period = {"first": day(certificate.valid_from), "last": day(certificate.valid_until)}
    _caption(canvas, _("Valid from %(first)s to %(last)s") % period, LEFT, 51 * mm)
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
    source = _("After H. Vreedenburgh, Schip en Werf 30 (1963) no. 7.")
    credit = f"{source} {_('Not a TVF certificate of the Watersportverbond.')}"
    draw_text(canvas, credit, LEFT, 14.5 * mm, 7, colour=GREY, width=118 * mm)
    draw_text(canvas, check_url, RIGHT, 14.5 * mm, 7, colour=GREY, align=1, width=52 * mm)


def _stamp(canvas: Canvas, text: str) -> None:
    canvas.saveState()
    canvas.translate(MIDDLE, 150 * mm)
    canvas.rotate(30)
    draw_text(canvas, text, 0, 0, 80, font=BOLD, colour=TAN.clone(alpha=0.55), align=0.5, width=190 * mm)
    canvas.restoreState()


def _caption(canvas: Canvas, text: str, x: float, y: float) -> None:
    draw_text(canvas, text, x, y, 12, font=SERIF, colour=TAN)


def _rule(canvas: Canvas, left: float, right: float, y: float) -> None:
    canvas.setStrokeColor(RULE)
    canvas.setLineWidth(0.5)
    canvas.line(left, y, right, y)
