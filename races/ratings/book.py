"""The ratings that an event's boats have on a race day."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property

from django.utils import timezone

from races.models import Entry, Event, Finish, Fleet, Race
from races.models.finish_facts import FinishFacts, StoredFinish
from races.models.results import KeptRating, Source
from races.ratings.papers import Papers, Ratings
from races.ratings.personal import PersonalRatings


class RatingBook:
    """Loads the ratings of all entries at once, and only if one is asked for. Share one within a page."""

    def __init__(self, event: Event, entries: Sequence[Entry] | None = None) -> None:
        self._event = event
        self.entries = event.loaded_entries() if entries is None else entries
        self.papers = Papers([entry.boat_id for entry in self.entries])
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

    def _look_up(self, day: date) -> dict[int, Ratings]:
        own = {entry.pk: self.papers.on(day, entry.boat_id, entry.sail_plan) for entry in self.entries}
        highest = {}
        for entry in (entry for entry in self.entries if entry.takes_highest_tcf):
            key = entry.fleet.certificate_key
            rivals = (each for each in self.entries if each.fleet_id == entry.fleet_id)
            if certified := [own[rival.pk][key] for rival in rivals if key in own[rival.pk]]:
                highest[entry.pk] = {key: _highest_of(certified)}
        return {
            entry.pk: highest.get(entry.pk, {})
            | own[entry.pk]
            | {key: KeptRating(Decimal(value), Source.GIVEN) for key, value in entry.ratings.items()}
            for entry in self.entries
        }


def _highest_of(ratings: list[KeptRating]) -> KeptRating:
    names = dict.fromkeys(band for rating in ratings for band in rating.bands)
    bands = {band: max(rating.in_band(band) for rating in ratings) for band in names}
    return KeptRating(max(rating.value for rating in ratings), Source.HIGHEST, bands=bands)


def rating_in(fleet: Fleet, ratings: Ratings) -> KeptRating | None:
    return next((ratings[key] for key in fleet.rating_keys if key in ratings), None)
