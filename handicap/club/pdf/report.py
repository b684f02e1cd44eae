"""Lists that run over several pages: results, standings, the rating list."""

import io
from collections.abc import Sequence
from dataclasses import dataclass

from django.utils import timezone, translation
from django.utils.translation import gettext as _
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import CondPageBreak, Flowable, PageBreak, SimpleDocTemplate, Spacer, Table

from handicap.club import wording
from handicap.club.models import Club
from handicap.club.pdf import style
from handicap.club.pdf.style import BOLD, CLOTH, GREY, INK, RULE, SANS, SERIF, paragraph

MARGIN = 15 * mm
FRAME_PADDING = 6  # ReportLab's own, inside the margins


@dataclass(frozen=True)
class Column:
    heading: str
    width: float  # a share, against the other columns
    figures: bool = False
    strong: bool = False


class Report:
    def __init__(self, club: Club, title: str, subtitle: str = "", wide: bool = False) -> None:
        self.club, self.title = club, title
        self.size = landscape(A4) if wide else A4
        self.story: list[Flowable] = [paragraph(title, 19, SERIF), paragraph(subtitle, 10, colour=GREY)]

    def heading(self, text: str) -> None:
        self.story += [CondPageBreak(40 * mm), Spacer(0, 6 * mm), paragraph(text, 13, SERIF)]

    def note(self, text: str) -> None:
        self.story += [Spacer(0, 1.2 * mm), paragraph(text, 8.5, colour=GREY)]

    def side_by_side(self, cells: list[list[Flowable]], space_above: float) -> None:
        """Each cell takes half the width of an upright page."""
        layout = [("VALIGN", (0, 0), (-1, -1), "TOP"), ("FONT", (0, 0), (-1, -1), SANS)]
        self.story += [Spacer(0, space_above), Table([cells], (A4[0] - 2 * MARGIN) / 2, style=layout)]

    def new_page(self) -> None:
        self.story.append(PageBreak())

    def table(
        self, columns: Sequence[Column], rows: Sequence[Sequence[object]], to_fill: bool = False
    ) -> None:
        """`to_fill` leaves room to write in by hand."""

        def cell(text: object, column: Column, heading: bool = False) -> Flowable:
            font = BOLD if heading or column.strong else SANS
            align = TA_RIGHT if column.figures else TA_LEFT
            return paragraph("" if text is None else text, 8 if heading else 9, font, align=align)

        unit = (self.size[0] - 2 * MARGIN) / sum(column.width for column in columns)
        padding = 8 if to_fill else 2.5
        table = Table(
            [
                [cell(column.heading, column, heading=True) for column in columns],
                *([cell(text, column) for text, column in zip(row, columns, strict=True)] for row in rows),
            ],
            colWidths=[column.width * unit for column in columns],
            repeatRows=1,
            minRowHeights=[0, *([28 if to_fill else 0] * len(rows))],
            style=[
                ("FONT", (0, 0), (-1, -1), SANS),
                ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
                ("LEFTPADDING", (0, 0), (-1, -1), 3),
                ("RIGHTPADDING", (0, 0), (-1, -1), 3),
                ("TOPPADDING", (0, 1), (-1, -1), padding),
                ("BOTTOMPADDING", (0, 1), (-1, -1), padding),
                ("GRID", (0, 1), (-1, -1), 0.4, GREY)
                if to_fill
                else ("ROWBACKGROUNDS", (0, 1), (-1, -1), [None, CLOTH]),
                ("LINEBELOW", (0, 0), (-1, 0), 0.8, INK),
            ],
        )
        self.story += [Spacer(0, 2 * mm), table]

    def render(self) -> bytes:
        content = io.BytesIO()
        SimpleDocTemplate(
            content,
            pagesize=self.size,
            leftMargin=MARGIN - FRAME_PADDING,
            rightMargin=MARGIN - FRAME_PADDING,
            topMargin=26 * mm,
            bottomMargin=18 * mm,
            title=self.title,
            author=self.club.name,
            lang=translation.get_language(),
            initialFontName=SANS,
        ).build(self.story, onFirstPage=self._frame, onLaterPages=self._frame)
        return content.getvalue()

    def _frame(self, canvas: Canvas, document: object) -> None:
        width, height = self.size
        style.draw_text(
            canvas, self.club.name, MARGIN, height - 18 * mm, 11, font=BOLD, width=width - 50 * mm
        )
        style.draw_logo(canvas, self.club, width - MARGIN - 12 * mm, height - 21 * mm, 12 * mm)
        canvas.setStrokeColor(RULE)
        canvas.line(MARGIN, height - 22 * mm, width - MARGIN, height - 22 * mm)
        printed = _("Printed on %(moment)s") % {"moment": wording.moment(timezone.now())}
        page = _("Page %(number)s") % {"number": canvas.getPageNumber()}
        footer = f"{self.title} · {printed}"
        style.draw_text(canvas, footer, MARGIN, 11 * mm, 8, colour=GREY, width=width - 55 * mm)
        style.draw_text(canvas, page, width - MARGIN, 11 * mm, 8, colour=GREY, align=1)
