"""The speed and heel at which the forces balance, at the power that gives the best speed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from handicap.vpp.basics import Array, Indexes
from handicap.vpp.forces import Points, forces

TOLERANCE = 1e-5  # of the resistance, and of the righting moment
MOST_STEPS = 30
MOST_STALLS = 3  # steps at which she lacks drive, and slowing down makes it worse
SPEED_NUDGE, HEEL_NUDGE = 1e-5, 1e-6
SLOWEST, MOST_HEEL, LARGEST_HEEL_STEP = 0.03, 1.3, 0.2
POWER_STEPS = 12
FLAT_POWERS = (0.85, 0.7, 0.55, 0.4)
GOLDEN = (5**0.5 - 1) / 2


@dataclass(frozen=True)
class Balance:
    speed: Array
    heel: Array
    power: Array
    converged: NDArray[np.bool_]

    def merit(self, heel_limit: Array) -> Array:
        """The speed; where she cannot sail like this, something below zero that rises towards a cure."""
        is_overpowered = self.heel > np.where(self.converged, heel_limit, 0.25 * heel_limit)
        return np.where(is_overpowered, -1 - self.power, np.where(self.converged, self.speed, self.power - 4))

    def some(self, index: Indexes) -> "Balance":
        return Balance(*(values[index] for values in vars(self).values()))

    def put(self, index: Indexes, other: "Balance") -> None:
        for values, found in zip(vars(self).values(), vars(other).values(), strict=True):
            values[index] = found

    def where(self, chosen: NDArray[np.bool_], other: "Balance") -> "Balance":
        return Balance(
            *(np.where(chosen, a, b) for a, b in zip(vars(self).values(), vars(other).values(), strict=True))
        )


def balance(points: Points, speed: Array, heel: Array, power: Array) -> Balance:
    """Newton's method in speed and heel. A point drops out of the work as soon as it balances."""
    speed, heel, converged = speed.copy(), heel.copy(), np.zeros(len(speed), bool)
    active, stalls = np.arange(len(speed)), np.zeros(len(speed), int)
    for _ in range(MOST_STEPS):
        v, phi, p = speed[active], heel[active], power[active]
        here = forces(points, v, phi, p)
        push, lean = here.drive - here.resistance, here.heeling - here.righting
        done = (np.abs(push) < TOLERANCE * here.resistance) & (
            np.abs(lean) < TOLERANCE * (np.abs(here.righting) + 1e-3 * points.stiffness)
        )
        converged[active[done]] = True
        going = np.flatnonzero(~done & (v > SLOWEST) & (stalls[active] < MOST_STALLS))
        if not len(going):
            break
        if len(going) < len(active):
            points, active = points.some(going), active[going]
            v, phi, p, push, lean = v[going], phi[going], p[going], push[going], lean[going]
        faster, further = forces(points, v + SPEED_NUDGE, phi, p), forces(points, v, phi + HEEL_NUDGE, p)
        push_v = (faster.drive - faster.resistance - push) / SPEED_NUDGE
        lean_v = (faster.heeling - faster.righting - lean) / SPEED_NUDGE
        push_phi = (further.drive - further.resistance - push) / HEEL_NUDGE
        lean_phi = np.minimum(
            (further.heeling - further.righting - lean) / HEEL_NUDGE, -0.05 * points.stiffness
        )
        # With the heel in balance. Where more speed would give more push, the root is unstable: walk.
        surplus, slope = push - push_phi * lean / lean_phi, push_v - push_phi * lean_v / lean_phi
        stalls[active] += (surplus < 0) & (slope > 0)
        change = np.clip(surplus / np.maximum(-slope, 1e-9), -0.25 * v, 0.25 * v)
        speed[active] = v + change
        tilt = np.clip(-(lean + lean_v * change) / lean_phi, -LARGEST_HEEL_STEP, LARGEST_HEEL_STEP)
        heel[active] = np.clip(phi + tilt, -MOST_HEEL, MOST_HEEL)
    return Balance(speed, heel, power, converged)


def best_balance(points: Points, heel_limit: Array, least_power: Array) -> Balance:
    """Full power where easing does not pay, and a golden-section search for the rest."""
    wind = np.hypot(points.wind_ahead, points.wind_across)
    # From above, so that Newton finds the stable root and not the stalled one.
    first_speed = np.minimum(0.42 * points.hull_speed, 1.1 * wind)
    full = balance(points, first_speed, np.full_like(wind, 0.1), np.ones_like(wind))

    def from_near(some: Points, near: Balance, start: Array, power: Array) -> Balance:
        return balance(
            some, np.where(near.converged, near.speed, start), np.where(near.converged, near.heel, 0.1), power
        )

    eased = from_near(points, full, first_speed, full.power - 0.02)
    index = np.flatnonzero(eased.merit(heel_limit) > full.merit(heel_limit))
    some, limit, start = points.some(index), heel_limit[index], first_speed[index]
    low, high = least_power[index], np.ones(len(index))
    near = eased.some(index)
    best = from_near(some, near, start, low + GOLDEN * (high - low))
    for _ in range(POWER_STEPS):
        trial = from_near(some, best, start, low + high - best.power)
        is_better = trial.merit(limit) > best.merit(limit)
        best, worse = trial.where(is_better, best), np.where(is_better, best.power, trial.power)
        low, high = np.where(worse < best.power, worse, low), np.where(worse > best.power, worse, high)
    best = best.where(best.merit(limit) > near.merit(limit), near)
    full.put(index, best)

    # Pinching, she may sail only with flat sails, and a search that starts from a stall cannot find that.
    index = np.flatnonzero(~full.converged & (least_power == 0))
    each = np.tile(index, len(FLAT_POWERS))
    flat = balance(
        points.some(each), first_speed[each], np.full(len(each), 0.1), np.repeat(FLAT_POWERS, len(index))
    )
    fastest = flat.merit(heel_limit[each]).reshape(len(FLAT_POWERS), -1).argmax(axis=0)
    full.put(index, flat.some(fastest * len(index) + np.arange(len(index))))
    return full
