"""What the rule needs to know of a boat, and the six ships that it was fitted to."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from functools import lru_cache

from handicap.rule.sails import Sail


class Propeller(StrEnum):
    NONE = "none"
    TWO_BLADES = "2-blade"
    THREE_BLADES = "3-blade"
    FOUR_BLADES = "4-blade"
    OTHER = "other"


@dataclass(frozen=True)
class MeasuredBoat:
    type: str
    length_m: Decimal
    beam_m: Decimal
    sail_area_m2: Decimal | None = None  # None: add it up from the sails
    sails: tuple[Sail, ...] = ()
    cabin: bool = True
    propeller: Propeller = Propeller.NONE
    propeller_diameter_m: Decimal | None = None
    propeller_factor: Decimal | None = None


@dataclass(frozen=True)
class StandardShip:
    length_m: Decimal
    beam_m: Decimal
    sail_area_m2: Decimal


# Table 1 of the paper.
STANDARD_SHIPS = (
    StandardShip(Decimal("3.50"), Decimal("1.90"), Decimal(13)),
    StandardShip(Decimal("4.70"), Decimal("2.30"), Decimal(21)),
    StandardShip(Decimal("6.30"), Decimal("2.80"), Decimal(34)),
    StandardShip(Decimal("8.50"), Decimal("3.50"), Decimal(55)),
    StandardShip(Decimal("11.40"), Decimal("4.40"), Decimal(86)),
    StandardShip(Decimal("15.30"), Decimal("5.60"), Decimal(134)),
)


@lru_cache(maxsize=4096)  # lengths are in centimetres, so a large fleet repeats them
def standard_ship(length_m: Decimal) -> StandardShip:
    """The average ship of a length: a straight line through the two nearest of table 1."""
    inner = STANDARD_SHIPS[1:-1]
    index = sum(ship.length_m < length_m for ship in inner)
    shorter, longer = STANDARD_SHIPS[index : index + 2]
    share = (length_m - shorter.length_m) / (longer.length_m - shorter.length_m)
    return StandardShip(
        length_m,
        shorter.beam_m + share * (longer.beam_m - shorter.beam_m),
        shorter.sail_area_m2 + share * (longer.sail_area_m2 - shorter.sail_area_m2),
    )
