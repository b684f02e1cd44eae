"""What a prediction holds. Reading a stored one needs no numpy."""

from dataclasses import dataclass

from handicap.messages import Message
from handicap.vpp.conditions import Course

MORE = 0.1  # of sail, and of GM

Figures = tuple[float | None, ...]  # None: no equilibrium
Speeds = dict[Course, Figures]  # by wind band, in knots


@dataclass(frozen=True)
class OnCourse:
    """Each is by wind band. All but the speed are shares of that speed."""

    speed_kn: Figures
    doubt: Figures
    with_more_sail: Figures
    with_more_stability: Figures


@dataclass(frozen=True)
class Polar:
    """The grids are by wind and angle. The best VMGs are by wind: angle in degrees, and knots."""

    winds_kn: tuple[float, ...]
    angles_deg: tuple[float, ...]
    speed_kn: tuple[Figures, ...]
    heel_deg: tuple[Figures, ...]
    leeway_deg: tuple[Figures, ...]
    flags: tuple[tuple[int, ...], ...]
    upwind: tuple[Figures, ...]
    downwind: tuple[Figures, ...]


@dataclass(frozen=True)
class Prediction:
    courses: dict[Course, OnCourse]
    polar: Polar
    rule_speed_ms: float | None
    estimated: dict[str, float]
    derived: dict[str, float]
    warnings: tuple[Message, ...]
