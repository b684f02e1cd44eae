"""Fonts, colours and text that fits."""

import io
import unicodedata
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any, Protocol
from xml.sax.saxutils import escape

import font_source_sans_pro
import font_source_serif_pro
from reportlab.lib.colors import Color, HexColor
from reportlab.lib.enums import TA_LEFT
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Paragraph

SANS, BOLD, SERIF = "SourceSansPro-Regular", "SourceSansPro-Semibold", "SourceSerifPro-Semibold"
LEADING = 1.25
INK, GREY, RULE = HexColor("#12293d"), HexColor("#4b5b69"), HexColor("#c9c2b2")
TAN, CLOTH, WATER = HexColor("#96391b"), HexColor("#f6f2e8"), HexColor("#dce9ef")


FONTS = {SANS: font_source_sans_pro, BOLD: font_source_sans_pro, SERIF: font_source_serif_pro}

_font_files = Lock()


class Letterhead(Protocol):
    """What a PDF shows of the club."""

    @property
    def name(self) -> str: ...

    @property
    def logo_digest(self) -> str: ...  # empty without a logo

    @property
    def logo_png(self) -> bytes | memoryview: ...


class _SharedFont(TTFont):
    def addObjects(self, document: Any) -> None:
        """ReportLab cuts each document's letters from the font file, through one read position."""
        with _font_files:
            super().addObjects(document)


@cache
def register_fonts() -> None:
    with _font_files:
        for name in FONTS.keys() - pdfmetrics.getRegisteredFontNames():
            path = Path(FONTS[name].__file__ or "").parent / "files" / f"{name}.ttf"
            pdfmetrics.registerFont(_SharedFont(name, path))


def plain(text: object) -> str:
    """One line, with accents joined to their letters and IJ as two, as the fonts have them."""
    return " ".join(unicodedata.normalize("NFC", str(text)).replace("Ĳ", "IJ").replace("ĳ", "ij").split())


def paragraph(
    text: object, size: float = 9, font: str = SANS, colour: Color = INK, align: int = TA_LEFT
) -> Paragraph:
    """Escaped, so that nothing a user typed is taken for markup."""
    register_fonts()
    style = ParagraphStyle("", fontName=font, fontSize=size, leading=size * LEADING, textColor=colour)
    style.alignment = align  # type: ignore[assignment]
    return Paragraph(escape(plain(text)), style)


def draw_text(
    canvas: Canvas,
    text: object,
    x: float,
    y: float,
    size: float = 9,
    *,
    font: str = SANS,
    colour: Color = INK,
    align: float = 0,
    width: float | None = None,
) -> None:
    """One line, shrunk to `width`. `align` is 0 for left, 0.5 for centred and 1 for right."""
    line = plain(text)
    natural = pdfmetrics.stringWidth(line, font, size)
    scale = min(1, width / natural) if width and natural else 1
    canvas.setFont(font, size * scale)
    canvas.setFillColor(colour)
    canvas.drawString(x - align * natural * scale, y, line)


def draw_block(
    canvas: Canvas, text: object, box: tuple[float, float, float, float], size: float = 9, colour: Color = INK
) -> None:
    """Wrapped text, shrunk until it fits the box: left, top, width, height."""
    left, top, width, height = box
    while True:
        block = paragraph(text, size, colour=colour)
        needed = block.wrap(width, height)[1]
        if needed <= height or size < 3:
            break
        size *= 0.93
    block.drawOn(canvas, left, top - needed)


def draw_logo(canvas: Canvas, club: Letterhead, x: float, y: float, size: float) -> None:
    if club.logo_digest:
        image = ImageReader(io.BytesIO(club.logo_png))
        canvas.drawImage(image, x, y, size, size, mask="auto", preserveAspectRatio=True)
