"""A round-bowed yacht from the side and in section, showing where L, B and Z are taken.

Coordinates are millimetres in a box of 96 × 84.
"""

from collections.abc import Sequence

from django.utils.translation import gettext as _
from reportlab.lib.colors import Color, HexColor, white
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from handicap.rule.boat import MeasuredBoat
from handicap.rule.sails import SailKind
from handicap.toolkit.pdf.style import BOLD, CLOTH, GREY, INK, TAN, WATER, draw_text

OAK, SAIL = HexColor("#d9b98a"), HexColor("#b4563a")
WATERLINE = 15

# A point, then lines (two numbers) and curves (six).
Outline = Sequence[Sequence[float]]

HULL: Outline = [
    *((10.5, 22.2), (22, 18.2, 48, 17.8, 65.5, 25.2), (66.2, 20, 64.5, 14.5, 58, 12.2)),
    *((14, 11.6), (11.5, 14, 10.4, 18, 10.5, 22.2)),
]
WALE: Outline = [(10.7, 19.8), (22, 16.2, 48, 15.8, 65.6, 22.2)]
CABIN: Outline = [(27, 19), (27, 22.6), (32, 22.3, 39, 22.3, 44, 22.9), (44, 19)]
RUDDER: Outline = [(10.6, 25), (8.8, 25.4), (8.6, 20, 7.6, 17.4, 3.6, 16.4), (3.6, 11.6), (12.6, 11.6)]
LEEBOARD: Outline = [
    *((46.5, 20.6), (42, 21.4, 33, 20.6, 31.6, 16.6), (30.8, 13, 35.4, 11.8, 39, 13.8)),
    (42, 15.4, 45.4, 18.6, 46.5, 20.6),
]
MAINSAIL: Outline = [
    *((45.3, 27), (45.3, 66), (42.6, 67.4, 38.6, 71, 36, 76)),
    *((26, 60, 17.4, 43, 12.4, 28.6), (22, 26.2, 36, 25.6, 45.3, 27)),
]
STAYSAIL: Outline = [(47.4, 68.4), (64.6, 27.4), (59, 25.6, 52, 25, 47.4, 25.4)]
JIB: Outline = [(49.4, 73.4), (79, 28.4), (75, 28.2, 70, 29, 66.2, 30.6), (61, 45, 55, 60, 49.4, 73.4)]
BOWSPRIT: Outline = [(58, 24), (80.4, 27.8)]
BOWSPRIT_STAYS: Outline = [(46.2, 78.4), (79.8, 27.6), (64, 16.6)]
GAFF: Outline = [(46, 65.8), (42.6, 67.4, 38.6, 71, 35.7, 76.6)]
PENNANT: Outline = [(46.2, 83), (42, 83.4, 39, 81.4, 35, 82.2), (39, 80.4, 42, 82, 46.2, 81.4)]
SECTION: Outline = [
    *((73, 68), (71.6, 66.6, 71.4, 64.4, 72.6, 61.6), (74, 58.8, 78, 58.2, 82.5, 58)),
    *((87, 58.2, 91, 58.8, 92.4, 61.6), (93.6, 64.4, 93.4, 66.6, 92, 68), (91.4, 66.4)),
    (86, 67.2, 79, 67.2, 73.6, 66.4),
]


def draw_yacht(canvas: Canvas, x: float, y: float, scale: float, boat: MeasuredBoat) -> None:
    canvas.saveState()
    canvas.translate(x, y)
    canvas.scale(scale * mm, scale * mm)
    canvas.setLineJoin(1)
    canvas.setLineCap(1)
    _side_view(canvas, boat)
    _section(canvas)
    draw_text(canvas, _("section at the mast"), 82.5, 48, 2.7, colour=GREY, align=0.5, width=26)
    canvas.restoreState()


def _side_view(canvas: Canvas, boat: MeasuredBoat) -> None:
    """A Z that was typed names no sails, and gets the mainsail and staysail that all these boats have."""
    kinds = {sail.kind for sail in boat.sails} or {SailKind.GAFF_MAINSAIL, SailKind.FORETRIANGLE}
    canvas.setFillColor(WATER)
    canvas.rect(0, 9.5, 82, WATERLINE - 9.5, stroke=0, fill=1)
    if SailKind.BOWSPRIT_JIB in kinds:
        _shape(canvas, JIB, CLOTH)
        _shape(canvas, BOWSPRIT, None, 0.6)
        _shape(canvas, BOWSPRIT_STAYS, None, 0.15)
    if SailKind.FORETRIANGLE in kinds:
        _shape(canvas, STAYSAIL, SAIL)
    _shape(canvas, MAINSAIL, SAIL)
    _shape(canvas, PENNANT, TAN)
    for spar, width in (
        ([(46.2, 20), (46.2, 83)], 0.8),
        ([(46, 27), (11, 28.7)], 0.6),
        ([(9.4, 24.4), (13, 25.2, 16, 24.8, 19, 23.6)], 0.5),
        (GAFF, 0.6),
        ([(46.2, 71.4), (65.4, 25.6)], 0.15),
        ([(46.2, 78), (38.2, 72.6)], 0.15),
    ):
        _shape(canvas, spar, None, width)
    if boat.cabin:
        _shape(canvas, CABIN, CLOTH)
    for part in (RUDDER, HULL):
        _shape(canvas, part, OAK)
    _shape(canvas, WALE, None, 0.8)
    _shape(canvas, LEEBOARD, CLOTH)
    _dimension(canvas, "L", 11.9, 62.8, WATERLINE, 4.5)
    draw_text(canvas, "Z", 34, 42, 6, font=BOLD, colour=white, align=0.5)


def _section(canvas: Canvas) -> None:
    canvas.setFillColor(WATER)
    canvas.rect(69, 56.8, 27, 4.4, stroke=0, fill=1)
    _shape(canvas, [(82.5, 66), (82.5, 76)], None, 0.8)
    _shape(canvas, SECTION, OAK)
    canvas.setFillColor(INK)
    for x in (71.6, 93.4):
        canvas.circle(x, 65, 0.6, stroke=0, fill=1)
    _dimension(canvas, "B", 71, 94, 65, 53.6)


def _shape(canvas: Canvas, outline: Outline, fill: Color | None, width: float = 0.22) -> None:
    path = canvas.beginPath()
    path.moveTo(*outline[0])
    for step in outline[1:]:
        if len(step) == 2:
            path.lineTo(*step)
        else:
            path.curveTo(*step)
    if fill is not None:
        path.close()
        canvas.setFillColor(fill)
    canvas.setStrokeColor(INK)
    canvas.setLineWidth(width)
    canvas.drawPath(path, stroke=1, fill=fill is not None)


def _dimension(canvas: Canvas, letter: str, left: float, right: float, taken_at: float, y: float) -> None:
    middle = (left + right) / 2
    for x, inward in ((left, 1), (right, -1)):
        _shape(canvas, [(x, taken_at), (x, y - 1.2)], None, 0.13)
        _shape(canvas, [(x, y), (middle - 2.8 * inward, y)], None, 0.2)
        _shape(canvas, [(x, y), (x + 1.8 * inward, y + 0.5), (x + 1.8 * inward, y - 0.5)], INK, 0.05)
    draw_text(canvas, letter, middle, y - 1.6, 5, font=BOLD, colour=TAN, align=0.5)
