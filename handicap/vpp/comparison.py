"""A predicted speed beside the formula's TCF."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from functools import cache
from statistics import median

from handicap.exact import round_half_up
from handicap.rule.boat import STANDARD_SHIPS, MeasuredBoat
from handicap.rule.tcf import rate
from handicap.rule.version import RULE_1963
from handicap.vpp.conditions import BANDS_KN, Course
from handicap.vpp.particulars import Subject, rated_subject
from handicap.vpp.speeds import MORE, OnCourse, Speeds

# The mean error of relative speeds on ORC certificates (docs/figures.md).
MODEL_ERROR = 0.023
FEWEST_BOATS = 6
HOUR_S = 3600


@dataclass(frozen=True)
class Scale:
    """What a speed in knots is multiplied by, per course and wind band, to read as a TCF."""

    factors: dict[Course, tuple[float, ...]]
    boats: int

    @property
    def leans_on_standard_ships(self) -> bool:
        return self.boats < FEWEST_BOATS


class Finding(StrEnum):
    AGREES = "agrees"
    FAVOURED = "favoured"  # she is faster than her TCF says
    PENALISED = "penalised"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Comparison:
    """In one wind band. Seconds are per hour of corrected time, and positive in her favour."""

    band: str
    wind_kn: int
    speed_kn: float | None
    finding: Finding = Finding.UNKNOWN
    vpp_tcf: Decimal | None = None
    difference_s: int | None = None
    low_s: int | None = None
    high_s: int | None = None
    uncertainty_s: int | None = None  # of the inputs and the model together
    more_sail_gains_s: int | None = None
    more_sail_costs_s: int | None = None
    more_stability_gains_s: int | None = None

    @property
    def stands_out(self) -> bool:
        return self.finding in (Finding.FAVOURED, Finding.PENALISED)


def scale_of(fleet: Sequence[tuple[Decimal | None, Speeds]]) -> Scale:
    """The median boat agrees with her formula TCF. A small fleet is filled up with the standard ships."""
    rated = [(tcf, speeds) for tcf, speeds in fleet if tcf and all(all(each) for each in speeds.values())]
    counted = rated if len(rated) >= FEWEST_BOATS else [*rated, *_standard_ships()]
    factors = {
        course: tuple(
            median(float(tcf) / (speeds[course][band] or 1) for tcf, speeds in counted)
            for band in range(len(BANDS_KN))
        )
        for course in Course
    }
    return Scale(factors, len(rated))


@cache
def _standard_ships() -> list[tuple[Decimal, Speeds]]:
    # Only here, so that showing a stored comparison does not load numpy.
    from handicap.vpp.design import design_of  # noqa: PLC0415
    from handicap.vpp.prediction import course_speeds  # noqa: PLC0415

    ratings = [rate(MeasuredBoat("rond jacht", s.length_m, s.beam_m, s.sail_area_m2)) for s in STANDARD_SHIPS]
    speeds = course_speeds([design_of(rated_subject(rating, RULE_1963, {}).boat) for rating in ratings])
    return list(zip((rating.tcf for rating in ratings), speeds, strict=True))


def predicted_tcf(speed_kn: float | None, factor: float) -> Decimal | None:
    return round_half_up(Decimal(speed_kn * factor), 3) if speed_kn else None


def compare(subject: Subject, sailed: OnCourse, factors: Sequence[float]) -> list[Comparison]:
    return [_in_band(subject, sailed, index, band, factors[index]) for index, band in enumerate(BANDS_KN)]


def _in_band(subject: Subject, sailed: OnCourse, index: int, band: str, factor: float) -> Comparison:
    speed, doubt = sailed.speed_kn[index], sailed.doubt[index]
    tcf, formula = predicted_tcf(speed, factor), subject.formula_tcf
    # From the rounded TCF, so that a reader can redo the sum.
    difference = float(tcf / formula - 1) if tcf and formula else None
    finding, low, high, uncertainty = Finding.UNKNOWN, None, None, None
    if difference is not None and doubt is not None:
        low, high, uncertainty = difference - doubt, difference + doubt, math.hypot(doubt, MODEL_ERROR)
        finding = Finding.FAVOURED if difference > 0 else Finding.PENALISED
        if abs(difference) <= uncertainty:
            finding = Finding.AGREES
    cost = MORE * float(subject.sail_term / formula) if subject.sail_term and formula else None
    shares = (
        difference,
        low,
        high,
        uncertainty,
        sailed.with_more_sail[index],
        cost,
        sailed.with_more_stability[index],
    )
    seconds = (None if share is None else round(HOUR_S * share) for share in shares)
    return Comparison(band, BANDS_KN[band], speed, finding, tcf, *seconds)
