"""A chart as plain shapes, which toolkit/chart.html and pdf/chart.py both draw."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

INK, GREY, GRID, TAN = "#12293d", "#465665", "#d5cebd", "#96391b"

Point = tuple[float, float]  # y runs down


@dataclass(frozen=True)
class Line:
    points: Sequence[Point]
    colour: str = GRID
    width: float = 1
    dashed: bool = False


@dataclass(frozen=True)
class Dot:
    at: Point
    colour: str
    title: str = ""


@dataclass(frozen=True)
class Label:
    at: Point  # on the baseline
    text: str
    anchor: Literal["start", "middle", "end"] = "middle"
    colour: str = GREY


@dataclass
class Chart:
    width: int
    height: int
    lines: list[Line] = field(default_factory=list)
    dots: list[Dot] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
