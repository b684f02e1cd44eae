"""Displacement, centres and metacentre from a table of offsets (Keuning 2008, chapters 3 and 4)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from handicap.messages import InputError
from handicap.vpp.basics import Array
from handicap.vpp.particulars import Offsets


@dataclass(frozen=True)
class Hydrostatics:
    volume: float
    wetted_area: float
    midship_area: float
    waterplane_area: float
    waterline_beam: float
    draught: float
    buoyancy_along: float  # on the scale of the stations
    buoyancy_above_keel: float
    metacentric_radius: float


def simpson_weights(positions: Sequence[float]) -> Array:
    """Parabolas through threes of points, at any spacing: h/3 × (1, 4, 2, ..., 4, 1) where it is even."""
    x = np.asarray(positions, float)
    weights = np.zeros(len(x))
    spans = [(first, first, first + 2) for first in range(0, len(x) - 2, 2)]
    # An odd interval at the end takes the parabola through the last three points.
    spans += [(len(x) - 3, len(x) - 2, len(x) - 1)] if len(x) % 2 == 0 else []
    powers = np.arange(1, 4)
    for first, start, end in spans:
        local = x[first : first + 3] - x[start]
        integrals = (x[end] - x[start]) ** powers / powers
        weights[first : first + 3] += np.linalg.solve(np.vander(local, increasing=True).T, integrals)
    return weights


def hydrostatics(offsets: Offsets) -> Hydrostatics:
    x, z, y = np.array(offsets.stations), np.array(offsets.heights), np.array(offsets.half_breadths)
    along, up = simpson_weights(offsets.stations), simpson_weights(offsets.heights)
    sections = 2 * y @ up
    volume = float(along @ sections)
    if volume <= 0 or along @ y[:, -1] <= 0:
        raise InputError("These offsets enclose no volume, or no waterline.", field="offsets")
    # Each strip of planking leans outwards, and also runs in towards the ends.
    run_in = np.gradient((y[:, 1:] + y[:, :-1]) / 2, x, axis=0)
    strips = np.sqrt(np.diff(z) ** 2 * (1 + run_in**2) + np.diff(y) ** 2) * (y[:, 1:] + y[:, :-1] > 0)
    girths = 2 * (y[:, 0] + strips.sum(axis=1))
    return Hydrostatics(
        volume=volume,
        wetted_area=float(along @ girths + sections[0] + sections[-1]),
        midship_area=float(sections.max()),
        waterplane_area=float(2 * along @ y[:, -1]),
        waterline_beam=float(2 * y[:, -1].max()),
        draught=float(z[-1] - z[0]),
        buoyancy_along=float(along @ (sections * x) / volume),
        buoyancy_above_keel=float(along @ (2 * y @ (up * (z - z[0]))) / volume),
        metacentric_radius=float(2 / 3 * along @ y[:, -1] ** 3 / volume),
    )


def inclined_gm(weight_kg: float, shift_m: float, heel_deg: float, displacement_kg: float) -> float:
    """The inclining test: GM = p e / (Δ tan φ)."""
    return weight_kg * shift_m / (displacement_kg * math.tan(math.radians(heel_deg)))
