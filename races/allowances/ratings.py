"""The rating that a boat races on, as far as a visitor may know it, or why she has none."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from handicap.rule.version import Rule
from races.models import Event, Fleet, Race
from races.models.results import CORRECTED_FOR_CURRENT, KeptRating
from races.ratings.arithmetic import racing_rating
from races.ratings.book import earlier_fleets
from races.results.shown import open_starts


@dataclass(frozen=True)
class Rated:
    value: Decimal | None
    lacking: str = ""  # why there is no value
    in_still_water: Decimal | None = None


def rated(kept: KeptRating | None, fleet: Fleet, race: Race, rule: Rule) -> Rated:
    value = racing_rating(kept, fleet, race, rule)
    if kept and value is not None:
        return Rated(value, "", kept.in_band(race.wind_band))
    is_too_slow = kept and fleet.system in CORRECTED_FOR_CURRENT
    return Rated(None, _("Cannot stem this current") if is_too_slow else _("No rating"))


def shows_live_results(event: Event, as_committee: bool) -> bool:
    return as_committee or (event.is_public and event.live_results)


def is_withheld(fleet: Fleet, race: Race | None, as_committee: bool) -> bool:
    """A personal handicap would give away how she did in a race whose results are not shown yet."""
    if fleet.system != Fleet.System.PERSONAL:
        return False
    hidden = [
        each.event_id for each in earlier_fleets(fleet) if not shows_live_results(each.event, as_committee)
    ]
    others = open_starts().filter(race__event__in=hidden).exclude(race=race.pk if race else None)
    return others.filter(has_results=True).exists()


def why_no_allowance(fleet: Fleet, race: Race) -> str:
    """Empty where the boats race on their ratings."""
    if race.method == Race.Method.PURSUIT:
        return _("In a pursuit race the allowance is in the start times, and the first boat home wins.")
    if race.method == Race.Method.ARRIVAL or fleet.system == Fleet.System.ARRIVAL:
        return _("These boats are scored in order of arrival, so nobody gives or gets time.")
    return ""
