"""The polar diagram and the fleet's scatter plot, as shapes that a page or a PDF can draw."""

import math
from collections.abc import Sequence
from itertools import pairwise

from django.utils.translation import gettext as _

from handicap.toolkit.charts import GREY, INK, TAN, Chart, Dot, Label, Line, Point
from handicap.vpp.conditions import BANDS_KN
from handicap.vpp.speeds import Polar
from measurement.speed.sentences import number

BAND_COLOURS = ("#1565b0", INK, TAN)
LINE_HEIGHT = 13


def polar_chart(polar: Polar) -> Chart:
    chart, centre, radius = Chart(330, 470), (42, 235), 210
    winds = [polar.winds_kn.index(wind) for wind in BANDS_KN.values()]
    fastest = max((speed or 0 for wind in winds for speed in polar.speed_kn[wind]), default=0)
    step = 1 if fastest <= 8 else 2
    top = step * max(math.ceil(fastest / step), 1)

    def at(angle: float, speed: float) -> Point:
        reach = radius * speed / top
        return centre[0] + reach * math.sin(math.radians(angle)), centre[1] - reach * math.cos(
            math.radians(angle)
        )

    for knots in range(step, top + 1, step):
        chart.lines.append(Line([at(degrees, knots) for degrees in range(0, 181, 3)]))
        chart.labels.append(Label((centre[0] - 6, at(0, knots)[1] + 4), f"{knots} kn", "end"))
    for degrees in range(0, 181, 30):
        x, y = at(degrees, top * 1.08)
        chart.lines.append(Line([centre, at(degrees, top)]))
        chart.labels.append(Label((x + 2, y + 4), f"{degrees}°"))
    for row, (wind, colour) in enumerate(zip(winds, BAND_COLOURS, strict=True)):
        points = zip(polar.angles_deg, polar.speed_kn[wind], polar.flags[wind], strict=True)
        for (angle, speed, flags), (next_angle, next_speed, next_flags) in pairwise(points):
            if speed and next_speed:
                between = [
                    at(angle + (next_angle - angle) * t / 4, speed + (next_speed - speed) * t / 4)
                    for t in range(5)
                ]
                chart.lines.append(Line(between, colour, 2.2, dashed=bool(flags or next_flags)))
        for best, made_good in (polar.upwind[wind], polar.downwind[wind]):
            if best and made_good:
                chart.dots.append(Dot(at(best, made_good / abs(math.cos(math.radians(best)))), colour))
        y = 14 + 17 * row
        chart.lines.append(Line([(222, y - 4), (244, y - 4)], colour, 2.2))
        chart.labels.append(
            Label((250, y), _("%(knots)s kn wind") % {"knots": f"{polar.winds_kn[wind]:g}"}, "start", colour)
        )
    return chart


def fleet_chart(boats: Sequence[tuple[str, float, float, bool]]) -> Chart:
    """Each boat: sail number, formula TCF, predicted TCF, and whether she stands out."""
    chart, left, bottom, size = Chart(360, 350), 44, 310, 285
    values = [value for _name, formula, predicted, _out in boats for value in (formula, predicted)]
    first, last = math.floor(min(values) * 10), math.floor(max(values) * 10) + 1

    def at(formula: float, predicted: float) -> Point:
        across, up = (size * (value * 10 - first) / (last - first) for value in (formula, predicted))
        return left + across, bottom - up

    for tenth in range(first, last + 1, math.ceil((last - first) / 7)):
        x, y = at(tenth / 10, tenth / 10)
        chart.lines += [Line([(x, bottom), (x, bottom - size)]), Line([(left, y), (left + size, y)])]
        text = number(tenth / 10, 1)
        chart.labels += [Label((x, bottom + 16), text), Label((left - 6, y + 4), text, "end")]
    chart.lines.append(Line([(left, bottom), (left + size, bottom - size)], GREY))
    chart.labels += [
        Label((left + size, bottom + 34), _("Formula TCF"), "end"),
        Label((4, 12), _("Predicted TCF"), "start"),
    ]
    taken: list[Point] = []
    for name, formula, predicted, stands_out in boats:
        x, y = at(formula, predicted)
        chart.dots.append(Dot((x, y), TAN if stands_out else INK, name))
        # On the side away from the diagonal, and only where there is room: the list names them all.
        side = -1 if predicted > formula else 1
        place = (x + 7 * side, y + 4 + 3 * side)
        if stands_out and all(abs(place[0] - a) > 50 or abs(place[1] - b) >= LINE_HEIGHT for a, b in taken):
            taken.append(place)
            chart.labels.append(Label(place, name, "end" if side < 0 else "start", TAN))
    return chart
