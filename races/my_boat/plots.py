"""How she did, between first and last, so that fleets of any size fit on one scale."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from django.utils import formats
from django.utils.translation import gettext as _

from handicap.toolkit.charts import INK, TAN, Chart, Dot, Label, Line, box_of, name_dots, overlap
from races.common.labels import race_title
from races.my_boat.published import Score
from races.my_boat.seasons import Season

WIDTH, HEIGHT = 340, 170
AXIS, LEFT, RIGHT, TOP, BOTTOM = 52, 70, 318, 22, 134
MOST_NUMBERED = 20  # more places than this cannot be read between the lines


@dataclass(frozen=True)
class _Mark:
    behind: float  # 0 is first and 1 is last
    under: str
    title: str
    beside: str = ""


def races_plot(season: Season) -> Chart | None:
    return _plot(
        [
            _Mark(
                _behind(score),
                formats.date_format(score.conditions.date, "j b"),
                f"{series.event_name}, {race_title(score.conditions)}: {score.result.place}/{score.boats}",
                str(score.result.place),
            )
            for series, score in season.sailed
            if score.result.place
        ]
    )


def seasons_plot(seasons: Sequence[Season]) -> Chart | None:
    marks = []
    for season in reversed(seasons):
        if placed := [_behind(score) for _series, score in season.sailed if score.result.place]:
            marks.append(_Mark(fmean(placed), str(season.year), str(season.year)))
    return _plot(marks)


def _behind(score: Score) -> float:
    return ((score.result.place or 1) - 1) / max(score.boats - 1, 1)


def _plot(marks: list[_Mark]) -> Chart | None:
    if len(marks) < 2:
        return None
    chart = Chart(WIDTH, HEIGHT)
    for behind, text in ((0, _("first")), (0.5, _("middle")), (1, _("last"))):
        y = TOP + (BOTTOM - TOP) * behind
        chart.lines.append(Line([(AXIS, y), (WIDTH, y)]))
        chart.labels.append(Label((AXIS - 4, y + 4), text, "end"))
    step = (RIGHT - LEFT) / (len(marks) - 1)
    for index, mark in enumerate(marks):
        x, y = LEFT + step * index, TOP + (BOTTOM - TOP) * mark.behind
        chart.dots.append(Dot((x, y), INK if mark.behind else TAN, mark.title))
        label, before = Label((x, HEIGHT - 6), mark.under), chart.labels[-1]
        if label.text != before.text and not overlap(
            box_of(replace(label, text=f" {label.text} ")), box_of(before)
        ):
            chart.labels.append(label)
    chart.lines.append(Line([dot.at for dot in chart.dots], INK, 1.5))
    if len(marks) <= MOST_NUMBERED:
        name_dots(
            chart, [replace(dot, title=mark.beside) for dot, mark in zip(chart.dots, marks, strict=True)]
        )
    return chart
