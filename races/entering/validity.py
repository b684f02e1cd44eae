"""Whether a boat has a rating for the races that are still to be sailed."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from measurement.models import Boat
from races.entering.places import starting_fleets
from races.models import Entry, EntryRequest, Event, Fleet
from races.ratings.book import RatingBook, rating_in


@dataclass(frozen=True)
class Wish:
    boat: Boat | None
    fleet: Fleet
    sail_plan: str


@dataclass(frozen=True)
class Validity:
    wish: Wish
    rating: Decimal | None  # on the first day on which she has one
    lacks_on: date | None  # the first race day without

    @property
    def is_valid(self) -> bool:
        return self.lacks_on is None


def validities(event: Event, wishes: Sequence[Wish]) -> list[Validity]:
    """In the same few queries for any number of boats."""
    coming = event.races.filter(is_closed=False).values_list("date", flat=True)
    days = sorted(set(coming)) or [event.next_race_day()]
    entered = {entry.boat_id: entry for entry in event.loaded_entries()}
    entries = [_as_entry(wish, entered, -number) for number, wish in enumerate(wishes, 1)]
    book = RatingBook(event, [*entered.values(), *(entry for entry in entries if entry and entry.pk < 0)])
    return [_validity(wish, entry, book, days) for wish, entry in zip(wishes, entries, strict=True)]


def _as_entry(wish: Wish, entered: dict[int, Entry], spare_pk: int) -> Entry | None:
    """The book knows an entry by its id, so one that is only asked for gets a negative one."""
    if wish.boat is None:
        return None
    entry = entered.get(wish.boat.pk)
    if entry and entry.sail_plan == wish.sail_plan:
        return entry
    return Entry(pk=spare_pk, boat=wish.boat, sail_plan=wish.sail_plan)


def _validity(wish: Wish, entry: Entry | None, book: RatingBook, days: list[date]) -> Validity:
    if not wish.fleet.rating_keys:
        return Validity(wish, None, None)
    held = {day: rating_in(wish.fleet, book.on(day, entry)) if entry else None for day in days}
    first = next(filter(None, held.values()), None)
    if entry and entry.pk > 0 and wish.fleet.system == Fleet.System.PERSONAL:
        first = book.coming(entry, wish.fleet) or first
    return Validity(wish, first.value if first else None, next((day for day in days if not held[day]), None))


def validity_of(asked: EntryRequest) -> Validity | None:
    """None while she has no fleet."""
    return (
        validities(asked.event, [Wish(asked.boat, asked.fleet, asked.sail_plan)])[0] if asked.fleet else None
    )


def in_every_fleet(event: Event, boat: Boat | None) -> list[Validity]:
    """With each of her sail plans. Fleets that are scored alike say it once."""
    plans = (boat.sail_plans() if boat else []) or [""]
    fleets = list(starting_fleets(event))
    if len({(fleet.system, fleet.own_rule_id) for fleet in fleets}) == 1:
        fleets = fleets[:1]
    return validities(event, [Wish(boat, fleet, plan) for fleet in fleets for plan in plans])
