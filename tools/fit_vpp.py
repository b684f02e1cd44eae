"""Fits the speed model's constants for keel yachts to ORC certificates, and tests them on the other half.

Run it with: .venv/bin/python -m tools.fit_vpp YACHTS.csv
That is a fleet file with the columns orc_gph and orc_6kn_52 and so on; docs/figures.md names its source.
"""

import csv
import sys
from dataclasses import astuple
from pathlib import Path

import numpy as np

from handicap.vpp.basics import KNOT, Array
from handicap.vpp.conditions import ANGLES_DEG, BANDS_KN, Course
from handicap.vpp.courses import course_speed
from handicap.vpp.design import design_of
from handicap.vpp.particulars import POSSIBLE, Hull, Particulars
from handicap.vpp.polar import polars
from handicap.vpp.underbody import Fitted

WINDS_KN, ORC_ANGLES = (6, 8, 10, 12, 14, 16, 20), (52, 60, 75, 90, 110, 120, 135, 150)
UNFITTED = Fitted(0.86, 0.0, 0.0, 1.0, 1.0, 1.0)
PULL = 0.02

Rows = list[dict[str, str]]


def speeds(rows: Rows, fitted: Fitted, winds: list[float], angles: tuple[int, ...]) -> Array:
    sizes = [{name: float(row[name]) for name in POSSIBLE if row.get(name)} for row in rows]
    designs = [design_of(Particulars(Hull.KEEL_YACHT, **size), fitted) for size in sizes]  # type: ignore[arg-type]
    return polars(designs, winds, angles).speed


def polar_errors(rows: Rows, fitted: Fitted) -> Array:
    certified = [[[float(row[f"orc_{w}kn_{a}"]) for a in ORC_ANGLES] for w in WINDS_KN] for row in rows]
    return np.asarray(
        speeds(rows, fitted, [wind * KNOT for wind in WINDS_KN], ORC_ANGLES) / KNOT / certified - 1
    )


def relative_errors(rows: Rows, fitted: Fitted) -> Array:
    all_round = course_speed(speeds(rows, fitted, [BANDS_KN["medium"] * KNOT], ANGLES_DEG), Course.CIRCULAR)[
        :, 0
    ]
    relative = np.log(all_round * [float(row["orc_gph"]) for row in rows])
    return np.asarray(relative - np.median(relative))


def report(name: str, rows: Rows, fitted: Fitted) -> None:
    polar, relative = (np.abs(errors(rows, fitted)).mean() for errors in (polar_errors, relative_errors))
    print(f"{name}: polar {polar:.2%} off, relative speed {relative:.2%} off")


def fit(rows: Rows) -> Fitted:
    """Least squares by Gauss and Newton, in which polars and relative speeds weigh alike."""

    def residuals(values: Array) -> Array:
        polar, relative = polar_errors(rows, Fitted(*values)).ravel(), relative_errors(rows, Fitted(*values))
        # More sail and more drag nearly cancel, so the constants are drawn towards their unfitted values.
        drawn = PULL * (values - astuple(UNFITTED))
        return np.concatenate([polar / np.sqrt(polar.size), relative / np.sqrt(relative.size), drawn])

    values, nudge = np.array(astuple(UNFITTED)), 0.005
    for _ in range(4):
        errors = residuals(values)
        slopes = [(residuals(values + step) - errors) / nudge for step in nudge * np.eye(len(values))]
        values -= np.linalg.lstsq(np.transpose(slopes), errors)[0]
    return Fitted(*values.round(2).tolist())


def main() -> None:
    with Path(sys.argv[1]).open(newline="") as file:
        rows = list(csv.DictReader(file))
    fitted = fit(rows[::2])
    print(fitted)
    report("Unfitted", rows, UNFITTED)
    report("The half that was fitted", rows[::2], fitted)
    report("The other half", rows[1::2], fitted)


if __name__ == "__main__":
    main()
