"""Allowances in words and as sums, the same for the page and the card."""

from decimal import Decimal

from django.utils.translation import gettext as _

from handicap.scoring.allowances import HOUR_S
from handicap.scoring.model import System
from handicap.toolkit.wording import NOTHING, clock, day, duration, figure
from races.allowances.comparison import Comparison, Opponent
from races.common.labels import conditions_text


def direction(given_s: Decimal) -> str:
    return _("you give") if given_s > 0 else _("you get") if given_s < 0 else _("level")


def minutes(given_s: Decimal | None) -> str:
    """As m:ss, without the sign."""
    if given_s is None:
        return NOTHING
    written = duration(abs(given_s))
    return written.removeprefix("0:").removeprefix("0") if written.startswith("0:") else written


def setting(comparison: Comparison) -> str:
    conditions, start = comparison.conditions, comparison.start
    if conditions is None:
        return ""
    gun = _("Start at %(time)s") % {"time": clock(start.at)} if start and start.counted_at else ""
    state = start.get_state_display() if start and start.state != start.State.SET else ""
    parts = day(start.day if start else conditions.date), gun, state, conditions_text(conditions)
    return " · ".join(filter(None, parts))


def own_rating(comparison: Comparison) -> str:
    rating, conditions = comparison.rating, comparison.conditions
    worked = figure(rating.value)
    if conditions and conditions.current:
        worked = f"1 − (1 − {figure(rating.in_still_water)}) / {figure(conditions.current_p)} = {worked}"
    return _("She races on %(name)s %(rating)s.") % {
        "name": comparison.rating_name + (" =" if "=" in worked else ""),
        "rating": worked,
    }


def meaning(comparison: Comparison) -> str:
    boat = {"boat": comparison.boat.name}
    if comparison.is_per_mile:
        unit = _("Seconds for every nautical mile of the course.")
    else:
        unit = _("Seconds for every hour that %(boat)s herself has sailed.") % boat
    rule = _(
        "Where you give time, you must finish more than that ahead of the other boat. "
        "Where you get time, you win if you are less than that behind."
    )
    if any(opponent.other_start for opponent in comparison.opponents):
        rule += " " + _("Against a boat of another start, compare elapsed times and not finish times.")
    return f"{unit} {rule}"


def allowance_sum(comparison: Comparison, opponent: Opponent) -> str:
    """Its outcome is above zero where she gives time."""
    own, other = comparison.rating.value, opponent.rating.value
    if own is None or other is None:
        return ""
    if comparison.is_per_mile:
        return f"{figure(other)} − {_term(own)}"
    if comparison.system is System.TIME_ON_TIME:
        top, bottom = figure(own), figure(other)
    elif comparison.system is System.PHRF:
        top, bottom = (f"({figure(comparison.phrf.b)} + {_term(rating)})" for rating in (other, own))
    else:
        top, bottom = figure(other), figure(own)
    return f"{HOUR_S} × {top} / {bottom} − {HOUR_S}"


def _term(rating: Decimal) -> str:
    return f"({figure(rating)})" if rating < 0 else figure(rating)


def remarks(opponent: Opponent) -> str:
    other_start = opponent.other_start
    gun = _("Start at %(time)s") % {"time": clock(other_start)} if other_start else ""
    return " · ".join(filter(None, (opponent.remark, gun)))
