"""Lift and drag of the sails by apparent wind angle.

From the ORC's VPP documentation (2026), tables 5.2, 5.5 and 5.8, as python-vpp 1.0.0 quotes them.
"""

import numpy as np

from handicap.vpp.basics import Array, smooth

# Angle in degrees, C_L, C_D.
MAINSAIL = (
    (0, 7, 9, 12, 28, 60, 90, 120, 150, 180),
    (0.0, 0.862, 1.052, 1.164, 1.347, 1.353, 1.267, 0.931, 0.388, -0.112),
    (0.043, 0.026, 0.023, 0.023, 0.033, 0.113, 0.383, 0.969, 1.316, 1.345),
)
JIB = (
    (0, 7, 15, 20, 27, 50, 60, 100, 150, 180),
    (0.0, 0.0, 1.0, 1.375, 1.45, 1.45, 1.25, 0.4, 0.0, -0.1),
    (0.05, 0.05, 0.032, 0.031, 0.037, 0.25, 0.35, 0.73, 0.95, 0.9),
)
SPINNAKER = (
    (0, 28, 41, 50, 60, 67, 75, 100, 115, 130, 150, 170, 180),
    (0.0, -0.024, 0.660, 0.861, 0.992, 1.013, 1.000, 0.925, 0.827, 0.673, 0.391, 0.115, 0.0),
    (0.182, 0.182, 0.267, 0.337, 0.417, 0.471, 0.511, 0.588, 0.632, 0.662, 0.702, 0.655, 0.635),
)
LIFT_DEPENDENT_DRAG = 0.015

STEPS = 720
_ANGLES = np.linspace(0, 180, STEPS + 1)


def _table(sail: tuple[tuple[float, ...], ...], column: int) -> Array:
    return smooth(_ANGLES, sail[0], sail[column])


MAIN_LIFT, MAIN_DRAG = _table(MAINSAIL, 1), _table(MAINSAIL, 2)
# The jib's rows, and after them the spinnaker's.
HEAD_LIFT, HEAD_DRAG = (np.concatenate([_table(JIB, n), _table(SPINNAKER, n)]) for n in (1, 2))
