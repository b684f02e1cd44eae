"""The ratings that an event's boats have on a race day."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date
from decimal import Decimal

from django.db.models import Min
from django.utils import timezone
from django.utils.functional import cached_property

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

    @cached_property
    def _carried(self) -> dict[int, Ratings]:
        """By boat."""
        found: dict[int, Ratings] = {entry.boat_id: {} for entry in self.entries}
        for fleet in self.fleets:
            if fleet.system == Fleet.System.PERSONAL and fleet.carries_over_from:
                for boat_pk, rating in carried_ratings(fleet.carries_over_from, found, self._event).items():
                    found[boat_pk][fleet.carried_key] = rating
        return found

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
            | self._carried[entry.boat_id]
            | {key: KeptRating(Decimal(value), Source.GIVEN) for key, value in entry.ratings.items()}
            for entry in self.entries
        }


def earlier_fleets(fleet: Fleet) -> Iterator[Fleet]:
    """This one, the one that it carries over from, and so on."""
    seen = set()
    link: Fleet | None = fleet
    while link and link.pk not in seen:
        seen.add(link.pk)
        yield link
        link = link.carries_over_from


def carried_ratings(earlier: Fleet, boat_pks: Collection[int], into: Event) -> dict[int, KeptRating]:
    """By boat, her handicap after that series. One who was entered but never finished keeps what she brought.

    Where the two overlap, races after the first day of `into` do not count, or its start would keep moving.
    """
    until = into.races.aggregate(first=Min("date"))["first"] or date.max
    found, wanted = {}, set(boat_pks)
    for fleet in earlier_fleets(earlier):
        if fleet.system != Fleet.System.PERSONAL or fleet.event_id == into.pk:
            break
        book = RatingBook(fleet.event)
        members = [entry for entry in book.entries if entry.boat_id in wanted and fleet.includes(entry)]
        personal = PersonalRatings(fleet, book.entries, book.all_finishes, book.on_record, until)
        name = fleet.event.name if fleet.event.is_public else "…"  # results show it to everyone
        for entry in members:
            if rating := personal.after(entry):
                found[entry.boat_id] = KeptRating(rating.value, Source.CARRIED, name)
        wanted = {entry.boat_id for entry in members} - found.keys()
        if not wanted:
            break
    return found


def _highest_of(ratings: list[KeptRating]) -> KeptRating:
    names = dict.fromkeys(band for rating in ratings for band in rating.bands)
    bands = {band: max(rating.in_band(band) for rating in ratings) for band in names}
    return KeptRating(max(rating.value for rating in ratings), Source.HIGHEST, bands=bands)


def rating_in(fleet: Fleet, ratings: Ratings) -> KeptRating | None:
    return next((ratings[key] for key in fleet.rating_keys if key in ratings), None)
