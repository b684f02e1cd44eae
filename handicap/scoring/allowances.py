"""The time that one boat gives another, and the last second at which she still beats a boat that is in."""

from bisect import bisect_right
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from handicap.exact import round_half_up
from handicap.scoring.corrected import Correction, Corrector, seconds_to_beat
from handicap.scoring.finishing import deadline_s
from handicap.scoring.model import NO_RULING, Finish, Race, Result

HOUR_S = 3600


def seconds_given(factor: Fraction, rival_factor: Fraction, sailed_s: int = HOUR_S) -> Decimal:
    """How much longer than her own `sailed_s` the rival may take to tie. Below zero, she gets that time."""
    return round_half_up(sailed_s * (factor / rival_factor - 1))


def seconds_given_over(rating: Decimal, rival_rating: Decimal, distance_nm: Decimal) -> Decimal:
    """The same over a distance, for ratings in seconds per mile."""
    return round_half_up((rival_rating - rating) * distance_nm)


@dataclass(frozen=True, slots=True)
class Rival:
    boat: str
    elapsed_s: int
    corrected_s: Decimal


@dataclass(frozen=True, slots=True)
class TimeToBeat:
    elapsed_s: int
    is_deadline: bool  # her rating would allow more, but the time limit or the finishing window does not


@dataclass(frozen=True, slots=True)
class Chase:
    """What decides the result of a boat that is still racing."""

    correction: Correction
    added_s: int
    decimals: int
    deadline_s: int | None
    window_s: int | None

    def corrected_s(self, elapsed_s: int) -> Decimal:
        return round_half_up(self.correction.exact_s(elapsed_s + self.added_s), self.decimals)

    def time_to_beat(self, rival: Rival, same_start: bool = True) -> TimeToBeat | None:
        """A tie is not enough. None if that moment came before any boat could have finished ahead of her."""
        factor, allowance_s = self.correction.factor, self.correction.allowance_s
        adjusted_s = -seconds_to_beat(0, factor, rival.corrected_s, self.decimals, allowance_s)
        last_s = adjusted_s - self.added_s
        if min(adjusted_s, last_s) < 1:
            return None
        if self.deadline_s is not None and last_s > self.deadline_s:
            return TimeToBeat(self.deadline_s, is_deadline=True)
        # 35: so early a finish would have opened the window herself, and shut the rival out.
        if same_start and self.window_s is not None and last_s + 1 + self.window_s < rival.elapsed_s:
            return None
        return TimeToBeat(last_s, is_deadline=False)


class BoatsIn:
    """Those of one fleet's race that have a corrected time, the best first."""

    def __init__(
        self, race: Race, results: Mapping[str, Result], guests: Collection[str] = (), decimals: int = 0
    ) -> None:
        self._race, self._decimals, self.corrector = race, decimals, Corrector.of(race)
        self._deadline_s = deadline_s(race, (f for boat, f in race.finishes.items() if boat not in guests))
        timed = (
            Rival(boat, finish.elapsed_s, corrected_s)
            for boat, finish in race.finishes.items()
            if finish.elapsed_s and boat in results and (corrected_s := results[boat].corrected_s) is not None
        )
        self.rivals = sorted(timed, key=lambda rival: rival.corrected_s)

    def chase(self, boat: str, so_far: Finish) -> Chase | None:
        """`so_far` has her rating, any time decided, and the laps that she is to sail.

        None if she would get no corrected time, or if her finish would change those of the others.
        """
        corrector = self.corrector
        if (so_far.laps or 0) > (corrector.most_laps or 0):
            return None
        scratch = corrector.scratch_rating
        if scratch is not None and so_far.rating is not None and so_far.rating < scratch:
            return None
        correction = corrector.correction(replace(so_far, elapsed_s=1))
        if correction is None:
            return None
        added_s, last_s = (
            (so_far.ruling or NO_RULING).added_s,
            self._race.deadlines_s.get(boat, self._deadline_s),
        )
        return Chase(correction, added_s, self._decimals, last_s, self._race.finishing_window_s)

    def out_of_reach(self, chase: Chase, elapsed_s: int) -> int:
        """How many of the rivals she no longer beats, after sailing for so long."""
        if chase.deadline_s is not None and elapsed_s > chase.deadline_s:
            return len(self.rivals)
        return bisect_right(self.rivals, chase.corrected_s(elapsed_s), key=lambda rival: rival.corrected_s)
