"""The scoring calculation alone, for made-up series of 20 races."""

import time
from decimal import Decimal
from random import Random
from statistics import median

from benchmarks.measuring import print_machine
from handicap.scoring.codes import Code
from handicap.scoring.model import Finish, Options, Race, Series
from handicap.scoring.series import score_series

RACES, ROUNDS = 20, 15


def made_up_series(boats: int) -> Series:
    chance = Random(1963)
    ratings = {str(number): Decimal(chance.randint(780, 1150)).scaleb(-3) for number in range(boats)}

    def finish(rating: Decimal) -> Finish:
        return Finish(code=Code.DNF) if chance.random() < 0.05 else Finish(chance.randint(3000, 9000), rating)

    races = tuple(
        Race(str(n), {boat: finish(rating) for boat, rating in ratings.items()}) for n in range(RACES)
    )
    return Series(tuple(ratings), races, Options(discards_from=(4, 8)))


def seconds_for(series: Series) -> float:
    began = time.perf_counter()
    score_series(series)
    return time.perf_counter() - began


def main() -> None:
    print_machine()
    both = made_up_series(1000), made_up_series(10_000)
    print(f"1,000 boats, the first time: {1000 * seconds_for(both[0]):.0f} ms")
    # By turns, so that a busy moment of the machine weighs on both.
    small, large = zip(*(map(seconds_for, both) for _ in range(ROUNDS)), strict=True)
    for name, pick in (("Fastest", min), ("Median", median)):
        few, many = 1000 * pick(small), 1000 * pick(large)
        print(f"{name}: 1,000 boats {few:.0f} ms; 10,000 boats {many:.0f} ms, {many / few:.1f} times as long")


if __name__ == "__main__":
    main()
