from reportlab.graphics.shapes import Circle, Drawing, PolyLine, String
from reportlab.lib.colors import HexColor

from handicap.toolkit.charts import Chart
from handicap.toolkit.pdf.style import SANS

CHART_SCALE = 0.62


def drawing_of(chart: Chart) -> Drawing:
    def placed(x: float, y: float) -> tuple[float, float]:
        return x * CHART_SCALE, (chart.height - y) * CHART_SCALE

    drawing = Drawing(chart.width * CHART_SCALE, chart.height * CHART_SCALE, initialFontName=SANS)
    for line in chart.lines:
        points = [value for point in line.points for value in placed(*point)]
        shape = PolyLine(points, strokeColor=HexColor(line.colour), strokeWidth=line.width * CHART_SCALE)
        if line.dashed:
            shape.strokeDashArray = [2, 2]
        drawing.add(shape)
    for dot in chart.dots:
        drawing.add(Circle(*placed(*dot.at), 2.4, fillColor=HexColor(dot.colour), strokeColor=None))
    for label in chart.labels:
        text = String(
            *placed(*label.at), label.text, fontName=SANS, fontSize=8, fillColor=HexColor(label.colour)
        )
        text.textAnchor = label.anchor
        drawing.add(text)
    return drawing
