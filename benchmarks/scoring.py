"""The scoring calculation alone, for made-up series of 20 races."""

import time
from decimal import Decimal
from random import Random
from statistics import median

from benchmarks.measuring import print_machine
from handicap.scoring.codes import Code
from handicap.scoring.model import Finish, Options, Race, Series
from handicap.scoring.series import score_series

RACES, RUNS = 20, 7


def seconds_for(boats: int) -> float:
    chance = Random(1963)
    ratings = {str(number): Decimal(chance.randint(780, 1150)).scaleb(-3) for number in range(boats)}

    def finish(rating: Decimal) -> Finish:
        return Finish(code=Code.DNF) if chance.random() < 0.05 else Finish(chance.randint(3000, 9000), rating)

    races = tuple(
        Race(str(n), {boat: finish(rating) for boat, rating in ratings.items()}) for n in range(RACES)
    )
    series, times = Series(tuple(ratings), races, Options(discards_from=(4, 8))), []
    for _ in range(RUNS):
        began = time.perf_counter()
        score_series(series)
        times.append(time.perf_counter() - began)
    return median(times)


if __name__ == "__main__":
    print_machine()
    small, large = seconds_for(1000), seconds_for(10_000)
    print(f"1,000 boats: {1000 * small:.0f} ms")
    print(f"10,000 boats: {1000 * large:.0f} ms, {large / small:.1f} times as long")
