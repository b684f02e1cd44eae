"""Boat speed over wind speed and angle, with the best sails for each point."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from handicap.vpp import delft, paper
from handicap.vpp.basics import Array
from handicap.vpp.conditions import Flag
from handicap.vpp.design import Design
from handicap.vpp.forces import forces, points_of
from handicap.vpp.solver import best_balance

SPINNAKER_FROM = np.radians(60)
SPINNAKER_LEAST_POWER = 0.4
MOST_LEEWAY = 0.18  # the range of Gerritsma's equation 7
POINTS_AT_A_TIME = 20_000  # small enough to stay in the processor's cache


@dataclass(frozen=True)
class Polars:
    """Each array is by boat, wind and angle."""

    speed: Array
    heel: Array
    leeway: Array
    power: Array
    with_spinnaker: NDArray[np.bool_]
    flags: NDArray[np.intp]


def polars(designs: Sequence[Design], winds: Sequence[float], angles_deg: Sequence[float]) -> Polars:
    """`winds` are true wind speeds at 10 m."""
    boats = max(POINTS_AT_A_TIME // (len(winds) * len(angles_deg)), 1)
    parts = [
        _solved(designs[first : first + boats], winds, angles_deg) for first in range(0, len(designs), boats)
    ]
    return Polars(
        *(np.concatenate(arrays) for arrays in zip(*(vars(part).values() for part in parts), strict=True))
    )


def _solved(designs: Sequence[Design], winds: Sequence[float], angles_deg: Sequence[float]) -> Polars:
    angles = np.radians(angles_deg)
    wanted = np.ones((2, len(designs), len(winds), len(angles)), bool)
    wanted[1] = np.array([d.spinnaker > 0 for d in designs])[:, None, None] & (angles >= SPINNAKER_FROM)
    with_spinnaker, boat, wind, angle = np.nonzero(wanted)
    points = points_of(designs, boat, np.asarray(winds, float)[wind], angles[angle], with_spinnaker)
    heel_limit = np.array([design.body.heel_limit for design in designs])[boat]
    found = best_balance(points, heel_limit, np.where(with_spinnaker, SPINNAKER_LEAST_POWER, 0.0))
    sails = found.converged & (found.heel <= heel_limit)

    lifting = np.array([design.body.lifting_area for design in designs])[boat]
    lean = np.abs(found.heel)
    lifting_area = np.maximum(
        lifting[:, 0] + lean * (lifting[:, 1] + lean * lifting[:, 2]), 0.1 * lifting[:, 0]
    )
    side_force = forces(points, found.speed, found.heel, found.power).side_force
    leeway = side_force * np.cos(found.heel) / (points.water * found.speed**2 * lifting_area)

    length = np.array([design.body.length for design in designs])[boat]
    is_keel_yacht = np.array([design.body.midship_area is None for design in designs])[boat]
    pace = np.where(
        is_keel_yacht, found.speed / points.hull_speed, paper.speed_length_ratio(found.speed, length)
    )
    slowest, fastest = (
        np.where(is_keel_yacht, delft.FROUDE_NUMBERS[end], paper.SPEED_LENGTH_RATIOS[end]) for end in (0, -1)
    )
    flags = Flag.BEYOND_TABLE * ((pace < slowest) | (pace > fastest)) + Flag.MUCH_LEEWAY * (
        leeway > MOST_LEEWAY
    )

    def spread(values: NDArray[np.generic], otherwise: float) -> Array:
        """By sails, boat, wind and angle."""
        grid = np.full(wanted.shape, otherwise)
        grid[wanted] = np.where(sails, values, otherwise)
        return grid

    faster = spread(found.speed, 0.0).argmax(axis=0)[None]
    speed, heel, leeway, power, flagged = (
        np.take_along_axis(spread(values, otherwise), faster, axis=0)[0]
        for values, otherwise in (
            *((values, np.nan) for values in (found.speed, found.heel, leeway, found.power)),
            (flags, float(Flag.NO_EQUILIBRIUM)),
        )
    )
    return Polars(speed, heel, leeway, power, faster[0] == 1, flagged.astype(np.intp))
