"""Lists that run over several pages: results, standings, the rating list."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.utils import timezone, translation
from django.utils.translation import gettext as _
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    CondPageBreak,
    Flowable,
    KeepTogether,
    LongTable,
    PageBreak,
    SimpleDocTemplate,
    Spacer,
    Table,
)

from handicap.right_of_way import give_way, in_turn
from handicap.toolkit import wording
from handicap.toolkit.pdf import style
from handicap.toolkit.pdf.paging import Rows, paged
from handicap.toolkit.pdf.style import BOLD, CLOTH, GREY, INK, RULE, SANS, SERIF, paragraph

MARGIN = 15 * mm
TEXT_SIZE, CELL_PADDING = 9, 3
FEWEST_ROWS = 3  # of a table, on its last page
FRAME_PADDING = 6  # ReportLab's own, inside the margins


@dataclass(frozen=True)
class Column:
    heading: str
    width: float  # a share, against the other columns
    figures: bool = False
    strong: bool = False

    @property
    def font(self) -> str:
        return BOLD if self.strong else SANS

    @property
    def align(self) -> int:
        return TA_RIGHT if self.figures else TA_LEFT


class Report:
    def __init__(
        self,
        club: style.Letterhead,
        title: str,
        subtitle: str = "",
        wide: bool = False,
        text_size: float = TEXT_SIZE,
    ) -> None:
        self.club, self.title, self.text_size = club, title, text_size
        self.size = landscape(A4) if wide else A4
        self.story: list[Flowable] = [paragraph(title, 19, SERIF), paragraph(subtitle, 10, colour=GREY)]

    def heading(self, text: str) -> None:
        self.story += [CondPageBreak(50 * mm), Spacer(0, 6 * mm), paragraph(text, 13, SERIF)]

    def note(self, text: str) -> None:
        self.story += [Spacer(0, 1.2 * mm), paragraph(text, 8.5, colour=GREY)]

    def side_by_side(self, cells: list[list[Flowable]], space_above: float) -> None:
        """Each cell takes half the width of an upright page."""
        layout = [("VALIGN", (0, 0), (-1, -1), "TOP"), ("FONT", (0, 0), (-1, -1), SANS)]
        self.story += [Spacer(0, space_above), Table([cells], (A4[0] - 2 * MARGIN) / 2, style=layout)]

    @contextmanager
    def together(self) -> Iterator[None]:
        """What is added within goes to a new page, rather than run over the end of this one."""
        first = len(self.story)
        yield
        self.story[first:] = [KeepTogether(self.story[first:])]

    def new_page(self) -> None:
        self.story.append(PageBreak())

    def table(self, columns: Sequence[Column], rows: Rows, to_fill: bool = False) -> None:
        """`to_fill` leaves room to write in by hand."""
        style.register_fonts()
        self.story += [Spacer(0, 2 * mm), paged(rows, partial(self._table, columns, to_fill))]

    def _table(self, columns: Sequence[Column], to_fill: bool, rows: Rows) -> Table:
        unit = (self.size[0] - 2 * MARGIN) / sum(column.width for column in columns)
        widths, padding = [column.width * unit for column in columns], 8 if to_fill else 2.5

        def cell(value: object, column: Column, width: float) -> Flowable | str:
            """What fits on one line stays a string, which ReportLab draws ten times as fast."""
            text = style.plain("" if value is None else value)
            if stringWidth(text, column.font, self.text_size) <= width - 2 * CELL_PADDING:
                return text
            return paragraph(text, self.text_size, column.font, align=column.align)

        body = [list(map(cell, row, columns, widths)) for row in in_turn(rows)]
        one_line = max(self.text_size * style.LEADING + 2 * padding, 28 if to_fill else 0)
        heights = [one_line if all(isinstance(each, str) for each in row) else None for row in body]
        by_column: list[Any] = []
        for index, column in enumerate(columns):
            cells = (index, 1), (index, -1)
            by_column.append(("FONT", *cells, column.font, self.text_size, self.text_size * style.LEADING))
            by_column.append(("ALIGN", *cells, "RIGHT" if column.figures else "LEFT"))
        return LongTable(
            [[paragraph(column.heading, 8, BOLD, align=column.align) for column in columns], *body],
            colWidths=widths,
            rowHeights=[None, *heights],
            repeatRows=1,
            style=[
                ("FONT", (0, 0), (-1, -1), SANS),
                *by_column,
                ("TEXTCOLOR", (0, 0), (-1, -1), INK),
                ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
                ("LEFTPADDING", (0, 0), (-1, -1), CELL_PADDING),
                ("RIGHTPADDING", (0, 0), (-1, -1), CELL_PADDING),
                ("TOPPADDING", (0, 1), (-1, -1), padding),
                ("BOTTOMPADDING", (0, 1), (-1, -1), padding),
                ("GRID", (0, 1), (-1, -1), 0.4, GREY)
                if to_fill
                else ("ROWBACKGROUNDS", (0, 1), (-1, -1), [None, CLOTH]),
                ("LINEBELOW", (0, 0), (-1, 0), 0.8, INK),
                ("NOSPLIT", (0, max(len(body) + 1 - FEWEST_ROWS, 0)), (0, len(body))),
            ],
        )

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
        give_way()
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
