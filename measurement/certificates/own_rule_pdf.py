"""A certificate under a club's own rule. Its sizes and steps run on over as many pages as they need."""

import io
from collections.abc import Sequence
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, CondPageBreak, Flowable, Frame, PageTemplate, Spacer, Table

from handicap.club.models import Club
from handicap.rule.formulas.model import BANDS, Working
from handicap.toolkit.pdf import style
from handicap.toolkit.pdf.style import BOLD, GREY, RULE, SANS, SERIF, TAN, draw_text, paragraph
from handicap.toolkit.wording import figure
from measurement.certificates import paper
from measurement.certificates.paper import LEFT, RIGHT, WIDTH
from measurement.common import working
from measurement.models import Certificate

TOP = 226 * mm
FLUSH: list[Any] = [
    ("FONT", (0, 0), (-1, -1), SANS),
    ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
    *((f"{side}PADDING", (0, 0), (-1, -1), 1.5) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")),
]


def own_rule_pdf(certificate: Certificate, club: Club, check_url: str) -> bytes:
    style.register_fonts()
    rating, rule = certificate.rating, certificate.rule_version.formulas
    assert isinstance(rating, Working)

    def first_page(canvas: Canvas, _document: object) -> None:
        paper.draw_frame(canvas)
        paper.draw_heading(canvas, certificate, club)
        paper.draw_plate(canvas, rating.tcf, RIGHT - 52 * mm, 178 * mm)
        _bands(canvas, rating)
        paper.draw_validity(canvas, certificate, check_url)

    def later_page(canvas: Canvas, _document: object) -> None:
        paper.draw_frame(canvas)
        page = _("Page %(number)s") % {"number": canvas.getPageNumber()}
        draw_text(
            canvas, f"{_('Certificate')} {certificate} · {page}", LEFT, 276 * mm, 10, font=BOLD, width=WIDTH
        )

    def stamp(canvas: Canvas, _document: object) -> None:
        paper.draw_stamp(canvas, certificate, club)

    pages = [
        PageTemplate("first", [_frame(58 * mm, TOP)], first_page, stamp, autoNextPageTemplate="later"),
        PageTemplate("later", [_frame(18 * mm, 270 * mm)], later_page, stamp),
    ]
    remarks = (f"{_('Note')}: {remark}" for remark in paper.remarks_on(certificate))
    beside_the_plate: list[Flowable] = [
        *(Table([[paragraph(text, colour=TAN)]], 114 * mm, style=FLUSH, hAlign="LEFT") for text in remarks),
        *_section(_("Measurements"), working.input_lines(rating, rule), (48, 34, 32)),
    ]
    filled = sum(part.wrap(WIDTH, TOP)[1] for part in beside_the_plate)
    story = [
        *beside_the_plate,
        Spacer(0, max((74 if rating.bands else 50) * mm - filled, mm)),
        paragraph(working.left_at_zero(rating, rule), 7.5, colour=GREY),
        CondPageBreak(20 * mm),
        *_section(_("The sum"), working.step_lines(rating, rule), (48, 100, 24)),
    ]
    content = io.BytesIO()
    BaseDocTemplate(
        content,
        pagesize=A4,
        pageTemplates=pages,
        title=f"{_('Certificate')} {certificate}",
        author=certificate.issuer,
        lang=translation.get_language(),
        initialFontName=SANS,
    ).build(story)
    return content.getvalue()


def _frame(bottom: float, top: float) -> Frame:
    return Frame(LEFT, bottom, WIDTH, top - bottom, 0, 0, 0, 0)


def _bands(canvas: Canvas, rating: Working) -> None:
    for index, band in enumerate(BANDS if rating.bands else ()):
        y = (171 - 6 * index) * mm
        draw_text(canvas, working.BAND_NAMES[band], RIGHT - 50 * mm, y, 10)
        draw_text(canvas, figure(rating.in_band(band)), RIGHT - 2 * mm, y, 12, font=BOLD, align=1)


def _section(caption: str, lines: Sequence[working.Line], widths_mm: Sequence[int]) -> list[Flowable]:
    rows = [
        [
            paragraph(line.label),
            paragraph(line.detail, 7.5, colour=GREY),
            paragraph(line.value, 9, BOLD, align=TA_RIGHT),
        ]
        for line in lines
    ]
    widths, ruled = [width * mm for width in widths_mm], [*FLUSH, ("LINEBELOW", (0, 0), (-1, -1), 0.5, RULE)]
    heading = [Spacer(0, 2 * mm), paragraph(caption, 12, SERIF, TAN)]
    return [*heading, Table(rows, widths, style=ruled, hAlign="LEFT")] if rows else []
