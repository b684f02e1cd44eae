"""What the model says of one boat: her polar, her speed around a course, and how sure that is."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from handicap.intervals import NINETY_PER_CENT
from handicap.vpp import paper
from handicap.vpp.basics import KNOT, Array
from handicap.vpp.conditions import ANGLES_DEG, BANDS_KN, WINDS_KN, Course
from handicap.vpp.courses import best_vmg, course_speed
from handicap.vpp.design import Design, design_of
from handicap.vpp.particulars import Hull, Particulars
from handicap.vpp.polar import polars
from handicap.vpp.speeds import MORE, Figures, OnCourse, Polar, Prediction, Speeds

# The standard deviation of each estimate, as a share of it. These are our judgement.
DOUBTS = {
    "length_m": 0.04,
    "draught_m": 0.12,
    "displacement_kg": 0.15,
    "wetted_area_m2": 0.08,
    "leeboard_depth_m": 0.15,
    "mast_height_m": 0.08,
    "headsail_m2": 0.2,
    "gm_m": 0.25,
}
BATCH = 50  # boats to predict at a time
BAND_WINDS = [wind * KNOT for wind in BANDS_KN.values()]


def figures(values: Array, decimals: int) -> Figures:
    return tuple(None if math.isnan(value) else value for value in values.round(decimals).tolist())


def course_speeds(designs: Sequence[Design]) -> list[Speeds]:
    speeds = polars(designs, BAND_WINDS, ANGLES_DEG).speed / KNOT
    around = {course: course_speed(speeds, course) for course in Course}
    return [{course: figures(around[course][i], 4) for course in Course} for i in range(len(designs))]


def rule_speeds(boats: Sequence[Particulars]) -> Figures:
    """Vreedenburgh's calculation, from L, B and Z and the draught if it is measured."""
    rows = []
    for boat in boats:
        length = boat.length_m or 1
        of_the_hull = None if boat.hull is Hull.LONG_KEEL else boat.draught_m
        draught = of_the_hull or paper.standard_draught(length)
        midship = paper.midship_area(boat.beam_m, draught, boat.hull is Hull.TJALK)
        rows.append((length, paper.wetted_area(length, boat.beam_m), midship, boat.sail_area_m2 or 0))
    speeds = paper.speed_in(paper.RULE_WIND, *np.array(rows).T)
    return figures(np.where([boat.hull is Hull.KEEL_YACHT for boat in boats], np.nan, speeds), 3)


def predict(boats: Sequence[Particulars]) -> list[Prediction]:
    designs = [design_of(boat) for boat in boats]
    variants = [_variants(boat, design) for boat, design in zip(boats, designs, strict=True)]
    varied = polars([design for some in variants for design in some], BAND_WINDS, ANGLES_DEG).speed / KNOT
    firsts = np.cumsum([len(some) for some in variants])[:-1]
    around = {course: np.split(course_speed(varied, course), firsts) for course in Course}
    return [
        Prediction(
            {course: _on_course(around[course][i]) for course in Course},
            polar,
            rule_speed,
            {name: round(value, 2) for name, value in design.estimated.items()},
            {name: round(value, 2) for name, value in design.derived.items()},
            design.warnings,
        )
        for i, (design, polar, rule_speed) in enumerate(
            zip(designs, _polars(designs), rule_speeds(boats), strict=True)
        )
    ]


def _variants(boat: Particulars, design: Design) -> list[Design]:
    """Herself, with more sail, with more stability, and then with each estimate off by its doubt."""
    # Pinned, because an estimated length would otherwise follow the wetted area.
    pinned = replace(boat, length_m=design.body.length)
    doubted = [name for name in DOUBTS if name in design.estimated]
    if boat.hull in (Hull.LEEBOARDS, Hull.TJALK) and {"draught_m", "displacement_kg"} <= set(doubted):
        doubted.remove("displacement_kg")  # it follows from the draught
    changes: list[dict[str, Any]] = [{name: design.estimated[name] * (1 + DOUBTS[name])} for name in doubted]
    sails = ("sail_area_m2", "main_m2", "headsail_m2", "spinnaker_m2")
    more_sail = {name: getattr(boat, name) * (1 + MORE) for name in sails if getattr(boat, name)}
    return [
        design,
        design_of(replace(boat, **more_sail)),
        replace(design, gm=design.gm * (1 + MORE)),
        *(design_of(replace(pinned, **change)) for change in changes),
    ]


def _on_course(speeds: Array) -> OnCourse:
    gains = speeds[1:] / speeds[0] - 1
    doubt = NINETY_PER_CENT * np.sqrt((gains[2:] ** 2).sum(axis=0))
    return OnCourse(*(figures(values, 4) for values in (speeds[0], doubt, gains[0], gains[1])))


def _polars(designs: Sequence[Design]) -> list[Polar]:
    solved = polars(designs, [wind * KNOT for wind in WINDS_KN], ANGLES_DEG)
    up, down = (
        np.stack(
            [np.where(best.speed > 0, np.degrees(best.angle).round(), np.nan), best.speed / KNOT], axis=-1
        )
        for best in (best_vmg(solved.speed, True), best_vmg(solved.speed, False))
    )

    def grid(rows: Array, decimals: int) -> tuple[Figures, ...]:
        return tuple(figures(row, decimals) for row in rows)

    return [
        Polar(
            WINDS_KN,
            ANGLES_DEG,
            grid(solved.speed[i] / KNOT, 2),
            grid(np.degrees(solved.heel[i]), 1),
            grid(np.degrees(solved.leeway[i]), 1),
            tuple(map(tuple, solved.flags[i].tolist())),
            grid(up[i], 2),
            grid(down[i], 2),
        )
        for i in range(len(designs))
    ]
