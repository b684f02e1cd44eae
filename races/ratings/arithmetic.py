"""How a fleet's system turns a rating into a corrected time."""

from decimal import Decimal
from fractions import Fraction

from handicap.exact import trimmed
from handicap.messages import InputError
from handicap.rule.current import tcf_in_current
from handicap.rule.version import Rule
from handicap.scoring.corrected import speed_of
from handicap.scoring.model import System
from handicap.scoring.systems import check_fit, fits
from races.models import Fleet, Race
from races.models.results import CORRECTED_FOR_CURRENT, KeptRating, Source

ARITHMETIC = {
    Fleet.System.TCF.value: System.TIME_ON_TIME,
    Fleet.System.DECLARED.value: System.TIME_ON_TIME,
    Fleet.System.PERSONAL.value: System.TIME_ON_TIME,
    Fleet.System.PORTSMOUTH.value: System.PORTSMOUTH,
    Fleet.System.SW.value: System.SW,
    Fleet.System.PHRF.value: System.PHRF,
    Fleet.System.TIME_ON_DISTANCE.value: System.TIME_ON_DISTANCE,
    Fleet.System.ARRIVAL.value: System.ARRIVAL,
}


def racing_rating(kept: KeptRating | None, fleet: Fleet, race: Race, rule: Rule) -> Decimal | None:
    """In the race's wind band and, for a TCF, its current. None if she has none or cannot stem it."""
    if kept is None:
        return None
    rating = kept.in_band(race.wind_band)
    if fleet.system == Fleet.System.PHRF:  # the register takes any seconds per mile, and does not know B
        return (
            rating
            if fleet.phrf.b + rating > 0 and (kept.source is Source.GIVEN or fits(rating, System.PHRF))
            else None
        )
    if (
        fleet.system not in CORRECTED_FOR_CURRENT
        or race.current is None
        or fleet.ignores_current_on(race.date)
    ):
        return rating
    try:
        return tcf_in_current(rating, race.current, rule)
    except InputError:
        return None


def speed_factor(rating: Decimal | None, fleet: Fleet) -> Fraction | None:
    return speed_of(rating, ARITHMETIC[fleet.system], fleet.phrf)


def check_rating(rating: Decimal, fleet: Fleet, field: str) -> None:
    check_fit(rating, ARITHMETIC[fleet.system], field)


def written_rating(value: Decimal, fleet: Fleet) -> str:
    """A spreadsheet saves 0.800 as 0.8, but the correction for current keeps a rating's decimals."""
    return str(trimmed(value, 3 if ARITHMETIC[fleet.system] is System.TIME_ON_TIME else 0))
