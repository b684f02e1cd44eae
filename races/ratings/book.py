"""The ratings that an event's boats have on a race day."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from django.db.models.fields.json import KT
from django.utils import timezone

from handicap.exact import trimmed
from handicap.messages import InputError
from handicap.rule.current import tcf_in_current
from handicap.rule.version import Rule
from handicap.scoring.corrected import time_factor
from handicap.scoring.model import System
from measurement.models import Certificate, DeclaredRating
from races.models import Entry, Event, Finish, Fleet, Race
from races.models.finish_facts import FinishFacts, StoredFinish
from races.models.results import CORRECTED_FOR_CURRENT, KeptRating, Source
from races.ratings.personal import PersonalRatings

Ratings = dict[str, KeptRating]  # by Fleet.rating_keys

ARITHMETIC = {
    Fleet.System.TCF.value: System.TIME_ON_TIME,
    Fleet.System.DECLARED.value: System.TIME_ON_TIME,
    Fleet.System.PERSONAL.value: System.TIME_ON_TIME,
    Fleet.System.PORTSMOUTH.value: System.PORTSMOUTH,
    Fleet.System.ARRIVAL.value: System.ARRIVAL,
}


class RatingBook:
    """Loads the ratings of all entries at once, and only if one is asked for. Share one within a page."""

    def __init__(self, event: Event, entries: Sequence[Entry] | None = None) -> None:
        self._event = event
        self.entries = event.loaded_entries() if entries is None else entries
        self._loaded_since, self._papers = date.max, list[Any]()
        self._days: dict[date, dict[int, Ratings]] = {}
        self._personal: dict[int, PersonalRatings] = {}

    def on(self, day: date, entry: Entry) -> Ratings:
        if day not in self._days:
            self._days[day] = self._look_up(day)
        return self._days[day].get(entry.pk, {})

    def for_race(
        self, race: Race, entry: Entry, finish: FinishFacts | None, fleet: Fleet
    ) -> KeptRating | None:
        first = self.on_record(race, entry, finish, fleet)
        if first is None or fleet.system != Fleet.System.PERSONAL:
            return first
        if fleet.pk not in self._personal:
            self._personal[fleet.pk] = PersonalRatings(fleet, self.entries, self.all_finishes, self.on_record)
        return self._personal[fleet.pk].before(race, entry) or first

    def coming(self, entry: Entry, fleet: Fleet) -> KeptRating | None:
        return self.for_race(self._next_race, entry, None, fleet)

    @cached_property
    def _next_race(self) -> Race:
        return self._event.next_race() or Race(date=timezone.localdate())

    def on_record(
        self, race: Race, entry: Entry, finish: FinishFacts | None, fleet: Fleet
    ) -> KeptRating | None:
        """What the race kept for her; failing that, what is valid on its day."""
        kept = rating_in(fleet, finish.kept_ratings) if finish else None
        return kept or (rating_in(fleet, self.on(race.date, entry)) if fleet.rating_keys else None)

    @cached_property
    def fleets(self) -> list[Fleet]:
        return list(self._event.fleets.all())

    @cached_property
    def all_finishes(self) -> dict[int, dict[int, StoredFinish]]:
        return Finish.by_race_and_entry(race__event=self._event)

    @cached_property
    def _boat_pks(self) -> list[int]:
        return [entry.boat_id for entry in self.entries]

    def _certified_on(self, day: date) -> Iterator[tuple[int, KeptRating]]:
        """By boat. Of a certificate's working only the TCF is loaded."""
        if day < self._loaded_since:
            papers = Certificate.objects.filter(boat__in=self._boat_pks, valid_until__gte=day)
            columns = "boat", "valid_from", "valid_until", "ended_on", KT("working__tcf"), "number"
            self._loaded_since, self._papers = day, list(papers.values_list(*columns))
        for boat_pk, first, last, ended_on, tcf, number in self._papers:
            if first <= day <= last and (ended_on is None or day < ended_on):
                yield boat_pk, KeptRating(Decimal(tcf), Source.CERTIFICATE, number)

    @cached_property
    def _declared(self) -> list[DeclaredRating]:
        return list(DeclaredRating.objects.filter(boat__in=self._boat_pks))

    def _look_up(self, day: date) -> dict[int, Ratings]:
        by_boat: dict[int, Ratings] = defaultdict(dict)
        tcf = Fleet.System.TCF.value
        for boat_pk, certified_as in self._certified_on(day):
            by_boat[boat_pk][tcf] = certified_as
        for rating in self._declared:
            if rating.valid_from <= day <= rating.valid_until:
                kept = KeptRating(rating.shown_value, Source.DECLARED, rating.issuer, rating.bands)
                by_boat[rating.boat_id].setdefault(rating.kind, kept)
        in_fleet: dict[int, list[Decimal]] = defaultdict(list)
        for entry in self.entries:
            if certified := by_boat[entry.boat_id].get(tcf):
                in_fleet[entry.fleet_id].append(certified.value)
        for entry in self.entries:
            if entry.takes_highest_tcf and in_fleet[entry.fleet_id]:
                highest = KeptRating(max(in_fleet[entry.fleet_id]), Source.HIGHEST)
                by_boat[entry.boat_id].setdefault(tcf, highest)
            by_boat[entry.boat_id] |= {
                key: KeptRating(Decimal(value), Source.GIVEN) for key, value in entry.ratings.items()
            }
        return {entry.pk: by_boat[entry.boat_id] for entry in self.entries}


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
