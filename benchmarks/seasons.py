"""Made-up seasons whose truth is known: for the fairness tests and benchmark."""

import math
from decimal import Decimal
from random import Random

from handicap.fairness.heats import Heat, Run
from handicap.rule.boat import MeasuredBoat, Propeller
from handicap.rule.tcf import Rating, rate

TYPES = ("boeier", "boeier", "schouw", "grundel", "lemsteraak", "Staverse jol")
CREW, LUCK = 0.02, 0.025
MISHAPS = 0.04  # the share of finishes that lose 10 to 60%
CURRENTS = (1, 1, 1, 1.25, 0.85)


def made_up_boats(chance: Random, count: int) -> dict[str, Rating]:
    boats = {}
    for number in range(count):
        length = chance.uniform(4.5, 12)
        beam, area = (
            (0.8 + 0.31 * length) * chance.uniform(0.9, 1.1),
            1.8 * length**1.6 * chance.uniform(0.8, 1.2),
        )
        length_m, beam_m, area_m2 = (Decimal(f"{size:.2f}") for size in (length, beam, area))
        propeller = chance.choice([Propeller.NONE, Propeller.TWO_BLADES, Propeller.THREE_BLADES])
        boat = MeasuredBoat(
            TYPES[number % len(TYPES)],
            length_m,
            beam_m,
            area_m2,
            cabin=chance.random() < 0.6,
            propeller=propeller,
        )
        boats[f"N {number}"] = rate(boat)
    return boats


def made_up_season(
    seed: int, boats: int, races: int, schouw_bias: float = 0, per_wind_force: float = 0, turnout: float = 0.7
) -> tuple[list[Heat], dict[str, Rating], dict[str, float]]:
    """The heats, the ratings, and each boat's true TCF with her crew."""
    chance = Random(seed)
    ratings = made_up_boats(chance, boats)
    is_schouw = {name: rating.boat.type == "schouw" for name, rating in ratings.items()}
    true = {
        n: float(r.tcf) * math.exp(chance.gauss(0, CREW)) * (1 + schouw_bias * is_schouw[n])
        for n, r in ratings.items()
    }
    heats = []
    for _ in range(races):
        wind, p, course_s = chance.randint(2, 6), chance.choice(CURRENTS), chance.uniform(3000, 9000)
        runs = []
        for name, rating in ratings.items():
            speed = 1 - (1 - true[name] * (1 + per_wind_force * (wind - 4) * is_schouw[name])) / p
            delay = math.exp(chance.gauss(0, LUCK)) * (
                chance.uniform(1.1, 1.6) if chance.random() < MISHAPS else 1
            )
            if chance.random() < turnout:
                runs.append(Run(name, round(course_s / speed * delay), float(rating.tcf)))
        heats.append(Heat(tuple(runs), p, wind))
    return heats, ratings, true
