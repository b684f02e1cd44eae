"""A certificate under Vreedenburgh's rule: one A4 page. Heights are measured from the foot of the page."""

import io

from django.utils import translation
from django.utils.translation import gettext as _
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from handicap.club.models import Club
from handicap.rule.tcf import Rating
from handicap.rule.version import Rule
from handicap.toolkit.pdf import style
from handicap.toolkit.pdf.style import BOLD, CLOTH, GREY, SANS, TAN, draw_block, draw_text
from handicap.toolkit.wording import figure
from measurement.certificates.drawing import draw_yacht
from measurement.certificates.paper import (
    LEFT,
    RIGHT,
    WIDTH,
    draw_caption,
    draw_frame,
    draw_heading,
    draw_plate,
    draw_rule,
    draw_stamp,
    draw_validity,
    remarks_on,
)
from measurement.common import working
from measurement.models import Certificate


def certificate_pdf(certificate: Certificate, club: Club, check_url: str) -> bytes:
    style.register_fonts()
    content = io.BytesIO()
    canvas = Canvas(content, pagesize=A4, initialFontName=SANS, lang=translation.get_language())  # type: ignore[arg-type]
    canvas.setTitle(f"{_('Certificate')} {certificate}")
    canvas.setAuthor(certificate.issuer)
    draw_frame(canvas)
    draw_heading(canvas, certificate, club)
    rating, rule = certificate.rating, certificate.rule_version.rule
    assert isinstance(rating, Rating)
    _drawing_and_remarks(canvas, rating, remarks_on(certificate))
    _measurements(canvas, rating)
    _sum(canvas, rating, rule)
    _running_water(canvas, rating, rule)
    draw_validity(canvas, certificate, check_url)
    draw_stamp(canvas, certificate, club)
    canvas.save()
    return content.getvalue()


def _drawing_and_remarks(canvas: Canvas, rating: Rating, remarks: list[str]) -> None:
    """Remarks take their room from the drawing."""
    bottom, height, width = 143 * mm, min(6 + 7 * len(remarks), 27) * mm if remarks else 0, 96 * mm
    draw_yacht(canvas, LEFT, bottom + height, 1 - height / (84 * mm), rating.boat)
    if remarks:
        canvas.setFillColor(CLOTH)
        canvas.rect(LEFT, bottom, width, height - mm, stroke=0, fill=1)
        box = LEFT + 2 * mm, bottom + height - 2.5 * mm, width - 4 * mm, height - 4 * mm
        draw_block(canvas, f"{_('Note')}: {' '.join(remarks)}", box, 8.5, TAN)


def _measurements(canvas: Canvas, rating: Rating) -> None:
    left, y = 121 * mm, 219 * mm
    draw_caption(canvas, _("Measurements"), left, y)
    lines = working.measurement_lines(rating)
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
        draw_rule(canvas, left, RIGHT, y)


def _sum(canvas: Canvas, rating: Rating, rule: Rule) -> None:
    right, y = 131 * mm, 135 * mm
    draw_caption(canvas, _("The sum"), LEFT, y)
    draw_text(canvas, working.FORMULA, right, y, 9, colour=GREY, align=1)
    y -= 1 * mm
    for line in working.term_lines(rating, rule):
        y -= 5 * mm
        draw_text(canvas, line.symbol, LEFT, y, 9.5, font=BOLD)
        draw_text(canvas, line.label, LEFT + 13 * mm, y, 9.5, width=31 * mm)
        draw_text(canvas, line.detail, LEFT + 49 * mm, y, 9.5, colour=GREY, width=41 * mm)
        draw_text(canvas, line.value, right, y, 9.5, align=1, width=22 * mm)
    draw_rule(canvas, LEFT, right, y - 2 * mm)
    draw_text(canvas, _("Together, before rounding"), LEFT + 13 * mm, y - 6.2 * mm, 9.5)
    draw_text(canvas, figure(rating.total), right, y - 6.2 * mm, 9.5, font=BOLD, align=1)
    draw_plate(canvas, rating.tcf, 139 * mm, 92 * mm)


def _running_water(canvas: Canvas, rating: Rating, rule: Rule) -> None:
    draw_caption(canvas, _("In running water"), LEFT, 83.5 * mm)
    draw_text(canvas, "TCF′ = 1 − (1 − TCF) / p", RIGHT, 83.5 * mm, 9, colour=GREY, align=1)
    lines = working.current_lines(rating.tcf, rule)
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
