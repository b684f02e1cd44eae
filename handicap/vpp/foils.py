"""Keel, leeboard and rudder as wings of low aspect ratio (Delft symposium 1972, part II)."""

import math

# The symposium's 2.8 in C_Di = C_L² / (2.8 a), as a share of π.
SPAN_EFFICIENCY = 2.8 / math.pi


def lift_slope(aspect_ratio: float) -> float:
    """Per radian, without sweep. Gerritsma's equation 11."""
    return 5.7 * aspect_ratio / (1.8 + math.sqrt(aspect_ratio**2 + 4))


def lifting_area(span: float, chord: float, mirrored: float) -> float:
    """Side force per dynamic pressure and radian of leeway.

    `mirrored` is 2 under a hull, which acts as an end plate, and 1 for a blade that pierces the surface.
    """
    return span * chord * lift_slope(mirrored * span / chord)


def span_area(span: float, mirrored: float) -> float:
    """Induced drag is side force² / (dynamic pressure × this)."""
    return math.pi * SPAN_EFFICIENCY * mirrored * span**2
