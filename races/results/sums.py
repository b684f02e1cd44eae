"""A boat's corrected time as a sum that she can redo, or what it still lacks."""

from decimal import Decimal

from django.utils.translation import gettext as _

from handicap.scoring.corrected import BASES, Corrector
from handicap.scoring.model import Finish, System
from handicap.toolkit.wording import figure


def sum_text(finish: Finish, corrector: Corrector) -> str:
    """Of a boat that has a corrected time."""
    laps = f" × {corrector.most_laps} / {finish.laps}" if corrector.most_laps else ""
    return f"{finish.adjusted_s}{laps}{_rating_part(finish.rating, corrector)}"


def _rating_part(rating: Decimal | None, corrector: Corrector) -> str:
    system = corrector.system
    if rating is None or system is System.ARRIVAL:
        return ""
    if system is System.PHRF:
        return f" × {figure(corrector.phrf.a)} / ({_added(corrector.phrf.b, rating)})"
    if system is System.TIME_ON_DISTANCE:
        lowest = corrector.scratch_rating or Decimal(0)
        less = f"({figure(lowest)})" if lowest < 0 else figure(lowest)
        return f" − ({figure(rating)} − {less}) × {figure(corrector.distance_nm)}"
    return f" × {BASES[system]} / {figure(rating)}" if system in BASES else f" × {figure(rating)}"


def _added(first: Decimal, second: Decimal) -> str:
    return f"{figure(first)} {'−' if second < 0 else '+'} {figure(abs(second))}"


def lacking(finish: Finish, corrector: Corrector) -> str:
    """Why a finisher has no corrected time, in a word."""
    if corrector.lacks_distance:
        return _("No distance")
    return _("No laps") if corrector.lacks_laps(finish) else _("No rating")


def explain_lacking(finish: Finish, corrector: Corrector) -> str:
    if corrector.lacks_distance:
        return _("The distance of this race is not known yet. Until it is, she scores as DNF.")
    if corrector.lacks_laps(finish):
        return _("Her number of laps is not known yet. Until it is, she scores as DNF.")
    return _("She has no rating for this race, and scores as DNF until she has one.")
