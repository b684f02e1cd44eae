"""A poster for the harbour, with the QR code of the event's page."""

import io
from urllib.parse import urlsplit

from django.db.models import Max, Min
from django.utils import translation
from django.utils.translation import gettext as _
from reportlab.graphics.barcode.qr import QrCode
from reportlab.lib.colors import black
from reportlab.lib.enums import TA_CENTER
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import KeepInFrame

from handicap.toolkit.pdf import style
from handicap.toolkit.pdf.style import BOLD, GREY, INK, RULE, SANS, SERIF, TAN
from handicap.toolkit.wording import day
from races.models import Event

WIDTH, HEIGHT = A4
MARGIN, CODE_SIZE = 18 * mm, 120 * mm
INNER = WIDTH - 2 * MARGIN
THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")


def poster_pdf(club: style.Letterhead, event: Event, url: str) -> bytes:
    style.register_fonts()
    content = io.BytesIO()
    canvas = Canvas(content, A4, initialFontName=SANS, lang=translation.get_language())  # type: ignore[arg-type]
    canvas.setTitle(event.name)
    canvas.setAuthor(club.name)
    style.draw_text(canvas, club.name, MARGIN, HEIGHT - 24 * mm, 16, font=BOLD, width=INNER - 24 * mm)
    style.draw_logo(canvas, club, WIDTH - MARGIN - 18 * mm, HEIGHT - 30 * mm, 18 * mm)
    canvas.setStrokeColor(RULE)
    canvas.line(MARGIN, HEIGHT - 32 * mm, WIDTH - MARGIN, HEIGHT - 32 * mm)
    _draw_heading(canvas, event, bottom=192 * mm, height=66 * mm)
    canvas.setFillColor(black)
    code = QrCode(url, width=CODE_SIZE, height=CODE_SIZE, qrBorder=0, qrLevel="M")
    code.drawOn(canvas, (WIDTH - CODE_SIZE) / 2, 60 * mm)
    lines = [(_("Scan for the notices and the results"), 39, 24, SERIF, INK), (url, 28, 15, SANS, GREY)]
    if urlsplit(url).hostname in THIS_COMPUTER:
        caution = _(
            "This code does not work on a phone. Open Voorgift at its network address, and print again."
        )
        lines.append((caution, 18, 12, BOLD, TAN))
    for text, y, size, font, colour in lines:
        style.draw_text(
            canvas, text, WIDTH / 2, y * mm, size, font=font, colour=colour, align=0.5, width=INNER
        )
    canvas.save()
    return content.getvalue()


def _draw_heading(canvas: Canvas, event: Event, bottom: float, height: float) -> None:
    days = event.races.aggregate(first=Min("date"), last=Max("date"))
    when = " – ".join(dict.fromkeys(map(day, days.values())))
    parts = [
        style.paragraph(event.name, 42, SERIF, align=TA_CENTER),
        style.paragraph(" · ".join(filter(None, (event.venue, when))), 18, BOLD, TAN, TA_CENTER),
    ]
    heading = KeepInFrame(INNER, height, [*parts], mode="shrink")
    needed = heading.wrapOn(canvas, INNER, height)[1]
    heading.drawOn(canvas, MARGIN, bottom + (height - needed) / 2)
