"""The fairness report's charts."""

import math
from collections.abc import Sequence

from handicap.fairness.answers import Answer, Effect, RuleFit
from handicap.toolkit.charts import GREY, GRID, INK, TAN, Chart, Dot, Label, Line
from measurement.speed.sentences import seconds
from races.models.findings import BoatForm

FINDINGS = (Answer.FAVOURED, Answer.PENALISED)


def _axis_end(values: Sequence[int]) -> int:
    return 60 * max(math.ceil(max(map(abs, values), default=0) / 60), 1)


def interval_chart(names: Sequence[str], effects: Sequence[Effect]) -> Chart:
    shown = [
        (n, e.low, e.seconds, e.high, e.answer)
        for n, e in zip(names, effects, strict=True)
        if e.low is not None and e.seconds is not None and e.high is not None
    ]
    end, bottom = _axis_end([value for row in shown for value in (row[1], row[3])]), 24 * len(shown) + 8
    chart = Chart(380, bottom + 22)

    def x(value: int) -> float:
        return 260 + 100 * value / end

    for tick in (-end, 0, end):
        chart.lines.append(Line([(x(tick), 0), (x(tick), bottom)], GREY if tick == 0 else GRID))
        chart.labels.append(Label((x(tick), bottom + 16), seconds(tick)))
    for row, (name, low, middle, high, answer) in enumerate(shown):
        y, colour = 16 + 24 * row, TAN if answer in FINDINGS else INK
        chart.lines.append(Line([(x(low), y), (x(high), y)], colour, 2.2))
        chart.dots.append(Dot((x(middle), y), colour))
        chart.labels.append(Label((152, y + 4), name[:26], "end", colour))
    return chart


def length_chart(boats: Sequence[BoatForm], fit: RuleFit) -> Chart:
    points = [
        (b.name, float(b.length_m), fit.leads_s[key])
        for b in boats
        if b.length_m and (key := str(b.boat_id)) in fit.leads_s
    ]
    lengths = [length for _name, length, _lead in points]
    first, last, end = (
        math.floor(min(lengths)),
        math.floor(max(lengths)) + 1,
        _axis_end([p[2] for p in points]),
    )
    chart = Chart(380, 240)

    def at(length: float, lead: int) -> tuple[float, float]:
        return 50 + 315 * (length - first) / (last - first), 112 - 100 * lead / end

    for tick in (-end, 0, end):
        chart.lines.append(Line([at(first, tick), at(last, tick)], GREY if tick == 0 else GRID))
        chart.labels.append(Label((44, at(first, tick)[1] + 4), seconds(tick), "end"))
    chart.labels += [
        Label((at(metres, 0)[0], 232), str(metres))
        for metres in range(first, last + 1, math.ceil((last - first) / 8))
    ]
    chart.dots += [Dot(at(length, lead), INK, name) for name, length, lead in points]
    return chart
