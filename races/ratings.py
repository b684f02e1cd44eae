"""The ratings that an event's boats have on a race day."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from django.utils import timezone

from handicap.exact import trimmed
from handicap.messages import InputError
from handicap.rule.current import tcf_in_current
from handicap.rule.version import Rule
from handicap.scoring.corrected import time_factor
from handicap.scoring.model import System
from measurement.models import Certificate, DeclaredRating
from races.fairness.personal import personal_ratings
from races.models import Entry, Event, Finish, Fleet, Race
from races.results.document import CORRECTED_FOR_CURRENT, KeptRating, Source

Ratings = dict[str, KeptRating]  # by Fleet.rating_keys

ARITHMETIC = {
    Fleet.System.TCF.value: System.TIME_ON_TIME,
    Fleet.System.DECLARED.value: System.TIME_ON_TIME,
    Fleet.System.PERSONAL.value: System.TIME_ON_TIME,
    Fleet.System.PORTSMOUTH.value: System.PORTSMOUTH,
    Fleet.System.ARRIVAL.value: System.ARRIVAL,
}


class RatingBook:
    """Loads the ratings of all entries at once, and only if one is asked for."""

    def __init__(self, event: Event, entries: Sequence[Entry] | None = None) -> None:
        self._event = event
        self._entries = event.entries.all() if entries is None else entries
        self._days: dict[date, dict[int, Ratings]] = {}
        self._personal: dict[int, dict[int, dict[int, KeptRating]]] = {}

    def on(self, day: date, entry: Entry) -> Ratings:
        if day not in self._days:
            self._days[day] = self._look_up(day)
        return self._days[day].get(entry.pk, {})

    def for_race(self, race: Race, entry: Entry, finish: Finish | None, fleet: Fleet) -> KeptRating | None:
        first = self.on_record(race, entry, finish, fleet)
        if first is None or fleet.system != Fleet.System.PERSONAL:
            return first
        if fleet.pk not in self._personal:
            self._personal[fleet.pk] = personal_ratings(fleet, self.on_record)
        return self._personal[fleet.pk].get(race.pk, {}).get(entry.pk, first)

    def coming(self, entry: Entry, fleet: Fleet) -> KeptRating | None:
        return self.for_race(self._next_race, entry, None, fleet)

    @cached_property
    def _next_race(self) -> Race:
        return self._event.next_race() or Race(date=timezone.localdate())

    def on_record(self, race: Race, entry: Entry, finish: Finish | None, fleet: Fleet) -> KeptRating | None:
        """What the race kept for her; failing that, what is valid on its day."""
        kept = rating_in(fleet, finish.kept_ratings) if finish else None
        return kept or (rating_in(fleet, self.on(race.date, entry)) if fleet.rating_keys else None)

    @cached_property
    def fleets(self) -> list[Fleet]:
        return list(self._event.fleets.all())

    @cached_property
    def _certificates(self) -> list[Certificate]:
        return list(Certificate.objects.filter(boat__entries__event=self._event))

    @cached_property
    def _declared(self) -> list[DeclaredRating]:
        return list(DeclaredRating.objects.filter(boat__entries__event=self._event))

    def _look_up(self, day: date) -> dict[int, Ratings]:
        by_boat: dict[int, Ratings] = defaultdict(dict)
        tcf = Fleet.System.TCF.value
        for paper in self._certificates:
            if paper.valid_from <= day <= paper.last_day:
                by_boat[paper.boat_id][tcf] = KeptRating(paper.tcf, Source.CERTIFICATE, paper.number)
        for rating in self._declared:
            if rating.valid_from <= day <= rating.valid_until:
                kept = KeptRating(rating.shown_value, Source.DECLARED, rating.issuer, rating.bands)
                by_boat[rating.boat_id].setdefault(rating.kind, kept)
        in_fleet: dict[int, list[Decimal]] = defaultdict(list)
        for entry in self._entries:
            if certified := by_boat[entry.boat_id].get(tcf):
                in_fleet[entry.fleet_id].append(certified.value)
        for entry in self._entries:
            if entry.takes_highest_tcf and in_fleet[entry.fleet_id]:
                highest = KeptRating(max(in_fleet[entry.fleet_id]), Source.HIGHEST)
                by_boat[entry.boat_id].setdefault(tcf, highest)
            by_boat[entry.boat_id] |= {
                key: KeptRating(Decimal(value), Source.GIVEN) for key, value in entry.ratings.items()
            }
        return {entry.pk: by_boat[entry.boat_id] for entry in self._entries}


def rating_in(fleet: Fleet, ratings: Ratings) -> KeptRating | None:
    return next((ratings[key] for key in fleet.rating_keys if key in ratings), None)


def racing_rating(kept: KeptRating | None, system: str, race: Race, rule: Rule) -> Decimal | None:
    """In the race's wind band or, for a TCF, its current. None if she has none or cannot stem it."""
    if kept is None:
        return None
    if system not in CORRECTED_FOR_CURRENT or race.current is None:
        return kept.in_band(race.wind_band)
    try:
        return tcf_in_current(kept.value, race.current, rule)
    except InputError:
        return None


def speed_factor(rating: Decimal | None, system: str) -> Fraction | None:
    return time_factor(rating, ARITHMETIC[system])


def written_rating(value: Decimal, fleet: Fleet) -> str:
    """A spreadsheet saves 0.800 as 0.8, but the correction for current keeps a rating's decimals."""
    return str(trimmed(value, 0 if fleet.system == Fleet.System.PORTSMOUTH else 3))
