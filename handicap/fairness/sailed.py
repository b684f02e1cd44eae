"""The rating that each boat has sailed to: a Kalman filter on log ratings that distrusts outliers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import fmean, median

from handicap.exact import round_half_up
from handicap.fairness.heats import Heat, groups_that_met, in_current
from handicap.intervals import NINETY_PER_CENT

# Standard deviations of log ratings. All are chosen on the club races that docs/figures.md names.
FIRST_DOUBT, DRIFT, USUAL_NOISE = 0.03, 0.015, 0.035
LATECOMER_DOUBT, UNRATED_DOUBT = 0.036, 0.06
# In a small field the boats are further apart, and less often in the same wind.
USUAL_FIELD, LARGE_FIELD, FIELD_POWER = 7, 20, 0.3
USUAL_NOISE_BOATS = 30  # how many finishers the usual noise weighs against a race's own
LARGEST_COUNTED_GAP = 0.1
DEGREES_OF_FREEDOM = 10
NEWCOMER_LAG = 0.008  # divided by her races: those who seldom come sail slower than their results suggest

Standpoint = tuple[float, int]  # her log rating, and the races that it rests on


@dataclass(slots=True)
class _Belief:
    mean: float
    variance: float
    races: int = 0


@dataclass(frozen=True)
class Sailed:
    """`low` and `high` bound her rating, not her next race. It compares only within her `group`."""

    suggested: Decimal
    low: Decimal
    high: Decimal
    races: int
    group: int = 1


class Form:
    """What the races so far say of each boat. Feed it races in the order in which they were sailed."""

    def __init__(self) -> None:
        self._boats: dict[str, _Belief] = {}
        self._total_lag, self._raced = 0.0, 0

    def learn(self, heat: Heat) -> None:
        self._meet(heat)
        if len(heat.runs) < 2:
            return
        beliefs = [self._boats[run.boat] for run in heat.runs]
        expected = [in_current(math.exp(belief.mean), heat.current_p) for belief in beliefs]
        gaps = [-math.log(run.elapsed_s) - pace for run, (pace, _) in zip(heat.runs, expected, strict=True)]
        middle, count = median(gaps), len(gaps)
        # In a drifter everyone is far from her rating, and each result says less.
        own = 1.25 * (sum(min(abs(gap - middle), LARGEST_COUNTED_GAP) for gap in gaps) / (count - 1)) ** 2
        noise = (USUAL_NOISE_BOATS * USUAL_NOISE**2 + count * own) / (USUAL_NOISE_BOATS + count)
        noise *= (USUAL_FIELD / min(count, LARGE_FIELD)) ** FIELD_POWER
        variances = [
            (b.variance + DRIFT**2) * gain**2 for b, (_, gain) in zip(beliefs, expected, strict=True)
        ]
        for _ in range(2):
            weights = [
                1 / (variance + noise * (1 + (gap - middle) ** 2 / (noise + variance) / DEGREES_OF_FREEDOM))
                for gap, variance in zip(gaps, variances, strict=True)
            ]
            middle, total = fmean(gaps, weights), sum(weights)
        for belief, gap, variance, weight, (_, gain) in zip(
            beliefs, gaps, variances, weights, expected, strict=True
        ):
            belief.mean += variance * weight * (gap - middle) / gain
            belief.variance = (variance - variance**2 * weight * (1 - weight / total)) / gain**2
            self._count_race(belief)

    def _meet(self, heat: Heat) -> None:
        """A newcomer starts from her rating. Without one, she starts from how she did in this race."""
        doubt = LATECOMER_DOUBT if self._raced else FIRST_DOUBT
        for run in heat.runs:
            if run.rating and run.boat not in self._boats:
                self._boats[run.boat] = _Belief(math.log(run.rating), doubt**2)
        unrated = [run for run in heat.runs if run.boat not in self._boats]
        if not unrated:
            return
        known = [(run, self._boats[run.boat]) for run in heat.runs if run.boat in self._boats]
        corrected = [
            run.elapsed_s * math.exp(in_current(math.exp(b.mean), heat.current_p)[0]) for run, b in known
        ]
        par = median(corrected or [run.elapsed_s for run in unrated])
        for run in unrated:
            still_water = min(max(1 - heat.current_p * (1 - par / run.elapsed_s), 0.3), 3)
            self._boats[run.boat] = _Belief(math.log(still_water), UNRATED_DOUBT**2)

    def _count_race(self, belief: _Belief) -> None:
        self._total_lag += NEWCOMER_LAG * (1 / (belief.races + 1) - (1 / belief.races if belief.races else 0))
        self._raced += not belief.races
        belief.races += 1

    def of(self, boat: str, group: int = 1) -> Sailed | None:
        belief = self._boats.get(boat)
        if belief is None:
            return None
        middle, reach = self._log_rating(belief), NINETY_PER_CENT * math.sqrt(belief.variance)
        return Sailed(
            as_rating(middle), as_rating(middle - reach), as_rating(middle + reach), belief.races, group
        )

    def standpoints(self) -> dict[str, Standpoint]:
        """Of every boat at this moment, without the cost of rounding."""
        return {boat: (self._log_rating(belief), belief.races) for boat, belief in self._boats.items()}

    def _log_rating(self, belief: _Belief) -> float:
        # Against the mean lag, so that the fleet as a whole keeps its level.
        lag = NEWCOMER_LAG / belief.races - self._total_lag / self._raced if belief.races else 0
        return belief.mean - lag


def as_rating(log_rating: float) -> Decimal:
    return round_half_up(Decimal(math.exp(log_rating)), 4)


def sailed_ratings(heats: Sequence[Heat]) -> dict[str, Sailed]:
    form = Form()
    for heat in heats:
        form.learn(heat)
    return {
        boat: sailed for boat, group in groups_that_met(heats).items() if (sailed := form.of(boat, group))
    }
