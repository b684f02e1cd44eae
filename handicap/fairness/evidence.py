"""What the races say of each boat's lead on her rating, and regressions in which a boat counts once.

A boat's lead is her features × their coefficients, plus a part of her own: her crew, her sails, her bottom.
That own part is what keeps a hundred finishes of one boat from counting as a hundred boats.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from handicap.fairness.heats import Heat, in_current
from handicap.intervals import NINETY_PER_CENT

Array = NDArray[np.float64]

DEGREES_OF_FREEDOM = 4
ROUNDS = 4
FIRST_NOISE, LEAST_NOISE = 0.035, 0.002
WIDEST_LEAD = 0.2  # only keeps the equations solvable
OWN_PARTS = np.geomspace(0.0005, 0.2, 90)  # the standard deviations that are tried


@dataclass(frozen=True)
class Estimate:
    means: Array
    variances: Array
    reach: float  # of a 90% interval, in standard deviations


class Evidence:
    """The likelihood of the boats' leads, with every race's own pace taken out."""

    def __init__(self, information: Array, score: Array) -> None:
        values, vectors = np.linalg.eigh(information)
        # Each group of boats that never met another leaves one direction about which nothing is known.
        known = values > 1e-8 * max(values.max(), 1)
        self._vectors, self._noise = vectors[:, known], 1 / values[known]
        self._leads = self._vectors.T @ score * self._noise

    def regress(self, features: Array, prior_sd: Array) -> Estimate | None:
        """The size of the boats' own part is found by restricted maximum likelihood. None: too few boats."""
        x, prior = self._vectors.T @ features, np.diag(prior_sd**-2.0)
        best: tuple[float, Array, Array, float] | None = None
        for own in OWN_PARTS:
            weights = 1 / (self._noise + own**2)
            precision, score = (x.T * weights) @ x + prior, x.T @ (weights * self._leads)
            covariance = np.linalg.inv(precision)
            misfit = weights @ self._leads**2 - score @ covariance @ score
            misfit += np.linalg.slogdet(precision)[1] - np.log(weights).sum()
            if best is None or misfit < best[0]:
                fitted = len(prior_sd) - np.trace(covariance @ prior)
                best = misfit, covariance @ score, np.diag(covariance), len(weights) - fitted
        assert best is not None
        return Estimate(best[1], best[2], _student_reach(best[3])) if best[3] >= 3 else None


def _student_reach(freedom: float) -> float:
    """Abramowitz and Stegun 26.7.5."""
    z = NINETY_PER_CENT
    return z + (z**3 + z) / (4 * freedom) + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)


@dataclass(frozen=True)
class Findings:
    leads: Array  # in log rating, per boat
    overall: Evidence
    per_wind_force: Evidence


class _Finishes:
    def __init__(self, heats: Sequence[Heat], boats: Sequence[str]) -> None:
        numbers = {boat: number for number, boat in enumerate(boats)}
        rows = []
        for number, heat in enumerate(heats):
            wind = math.nan if heat.wind_force is None else heat.wind_force
            for run in heat.runs:
                pace, gain = in_current(run.rating or 1, heat.current_p)
                rows.append((number, numbers[run.boat], -math.log(run.elapsed_s) - pace, gain, wind))
        heat_of, boat_of, self.gap, self.gain, self.wind = np.array(rows).T
        self.heat, self.boat, self.boats = heat_of.astype(int), boat_of.astype(int), len(boats)
        self.of_heat = np.split(np.arange(len(rows)), np.flatnonzero(np.diff(self.heat)) + 1)

    def centred(self, values: Array, weights: Array) -> Array:
        means = np.bincount(self.heat, weights * values) / np.bincount(self.heat, weights)
        return np.asarray(values - means[self.heat])

    def equations(self, gaps: Array, gains: Array, weights: Array) -> tuple[Array, Array]:
        information = np.diag(np.bincount(self.boat, weights * gains**2, self.boats)).astype(float)
        for rows in self.of_heat:
            pull, present = weights[rows] * gains[rows], self.boat[rows]
            information[np.ix_(present, present)] -= np.outer(pull, pull) / weights[rows].sum()
        score = np.bincount(self.boat, weights * gains * self.centred(gaps, weights), self.boats)
        return information, score.astype(float)


def weigh(heats: Sequence[Heat], boats: Sequence[str]) -> Findings:
    """Every heat has two or more runs, of these boats, each with a rating."""
    finishes = _Finishes(heats, boats)
    middles = np.array([np.median(finishes.gap[rows]) for rows in finishes.of_heat])
    errors, noise = finishes.gap - middles[finishes.heat], FIRST_NOISE
    freedom = len(errors) - len(heats) - len(boats) + 1
    for _ in range(ROUNDS):
        # Student's weights: a grounding counts for next to nothing.
        weights = (DEGREES_OF_FREEDOM + 1) / (DEGREES_OF_FREEDOM * noise**2 + errors**2)
        information, score = finishes.equations(finishes.gap, finishes.gain, weights)
        leads = np.linalg.solve(information + np.eye(len(boats)) / WIDEST_LEAD**2, score)
        errors = finishes.centred(finishes.gap - finishes.gain * leads[finishes.boat], weights)
        if freedom >= 10:
            noise = max(
                1.48 * float(np.median(np.abs(errors))) * math.sqrt(len(errors) / freedom), LEAST_NOISE
            )

    has_wind = ~np.isnan(finishes.wind)
    wind, counted = np.nan_to_num(finishes.wind), weights * has_wind
    usual = np.bincount(finishes.boat, counted * wind) / np.maximum(np.bincount(finishes.boat, counted), 1e-9)
    by_wind = finishes.equations(errors, finishes.gain * has_wind * (wind - usual[finishes.boat]), weights)
    return Findings(np.asarray(leads, float), Evidence(information, score), Evidence(*by_wind))
