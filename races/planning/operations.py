"""Planning more than one race at a time."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date

import msgspec
from django.db.models import Min, Q, QuerySet

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError, Message, say
from races.entries.operations import save_entry
from races.events.operations import save_fleet
from races.models import Event, Finish, Fleet, Race, Start
from races.planning import copies
from races.planning.copies import MovedRace, copy_of
from races.planning.runs import Run, digest_of, slots_of
from races.prizes.operations import take_over_prizes
from races.ratings.book import RatingBook, earlier_fleets
from races.starts.operations import Course, remove_race, save_race


@operation(Permission.RUN_RACES)
def add_run(
    actor: User, event: Event, run: Run, skipped: Collection[str] = (), seen_digest: str | None = None
) -> list[Race]:
    """With `seen_digest` it saves only what the preview showed."""
    slots = slots_of(event, run, skipped)
    if not any(slot.number for slot in slots):
        raise InputError("There is no race to add: each is planned already or unticked.")
    if seen_digest not in (None, digest_of(slots)):
        raise InputError("Not saved yet, because the list has changed. Check it and add the races again.")
    limits = {"time_limit_minutes": run.time_limit_minutes, "window_minutes": run.window_minutes}
    courses = {pk: Course(counts_laps=True) for pk in run.on_laps}
    return [
        save_race(
            actor,
            Race(event=event, number=slot.number, date=slot.day, **limits),
            {pk: (at, Start.State.SET) for pk, at in slot.starts.items()},
            courses,
        )
        for slot in slots
        if slot.number
    ]


@operation(Permission.RUN_RACES)
def remove_races(actor: User, races: Iterable[Race]) -> None:
    for race in races:
        remove_race(actor, race)


@dataclass(frozen=True)
class Copied:
    event: Event
    fleets: dict[int, Fleet]  # by the id of the old one
    remarks: list[Message]  # what was left out, or needs attention


@operation(Permission.RUN_RACES)
def copy_event(
    actor: User,
    event: Event,
    name: str,
    first_date: date | None,
    entries: bool = False,
    carry_over: bool = False,
    given_ratings: bool = False,
) -> Copied:
    """Without a `first_date` it has no races. With `carry_over`, each personal fleet goes on from the old."""
    old = audit.reread(event)
    races = copies.moved_races(old, first_date) if first_date else []
    new = audit.save(actor, copy_of(old, name=name, races_by_number=old.races_by_number and bool(races)))
    fleets = {fleet.pk: save_fleet(actor, copy_of(fleet, event_id=new.pk)) for fleet in old.fleets.all()}
    take_over_prizes(actor, new, old)
    remarks = copies.event_remarks(new, old)
    if entries:
        returning, said = copies.returning_entries(old, given_ratings)
        remarks += said
        keys = {fleet.own_rating_key: fleets[fleet.pk].own_rating_key for fleet in old.fleets.all()}
        for entry in returning:
            again = copy_of(entry, event_id=new.pk, fleet_id=fleets[entry.fleet_id].pk)
            again.ratings = {
                keys[key]: value for key, value in entry.ratings.items() if given_ratings and key in keys
            }
            save_entry(actor, again, [fleets[pk] for pk in sorted(entry.extra_fleet_pks)])
    for moved in races:
        _copy_race(actor, moved, new, fleets)
    for fleet in old.fleets.filter(system=Fleet.System.PERSONAL) if carry_over else ():
        fleets[fleet.pk] = carry_handicaps_over(actor, fleets[fleet.pk], fleet)
    return Copied(new, fleets, [*remarks, *_unrated(new)])


def _copy_race(actor: User, moved: MovedRace, event: Event, fleets: dict[int, Fleet]) -> None:
    race = copy_of(moved.old, event_id=event.pk, date=moved.day)
    if race.method == Race.Method.ARRIVAL:  # chosen for the wind of that day
        race.method = Race.Method.HANDICAP
    audit.save(actor, race)
    for start in moved.old.starts.all():
        at = moved.starts.get(start.fleet_id)
        audit.save(actor, copy_of(start, race_id=race.pk, fleet_id=fleets[start.fleet_id].pk, at=at))
    save_race(actor, race)


def _unrated(event: Event) -> list[Message]:
    book = RatingBook(event)
    rated_fleets = [fleet for fleet in book.fleets if fleet.rating_keys]
    lacking = [
        entry
        for entry in book.entries
        if any(fleet.includes(entry) and not book.coming(entry, fleet) for fleet in rated_fleets)
    ]
    if not lacking:
        return []
    day, boats = event.next_race_day(), copies.named(lacking)
    return [say("Without a valid rating on %(day)s: %(boats)s.", day=day, boats=boats)]


def fleets_to_carry_from(fleet: Fleet) -> QuerySet[Fleet]:
    """The personal fleets of the series that began no later than this one, the latest first."""
    others = Fleet.objects.filter(system=Fleet.System.PERSONAL).exclude(event=fleet.event_id)
    others = others.annotate(first=Min("event__races__date")).select_related("event")
    if first := fleet.event.races.aggregate(first=Min("date"))["first"]:
        others = others.filter(Q(first__lte=first) | Q(first=None))
    return others.order_by("-event", "pk")


@operation(Permission.RUN_RACES)
def carry_handicaps_over(actor: User, fleet: Fleet, earlier: Fleet | None) -> Fleet:
    """It holds for the whole series, so races that are sailed already are scored on it too."""
    fleet = audit.reread(fleet)
    if earlier:
        _check_earlier(fleet, audit.reread(earlier))
    fleet.carries_over_from = earlier
    audit.save(actor, fleet)
    book, key = RatingBook(fleet.event), fleet.carried_key
    timed = Finish.of_all_attempts.filter(race__event=fleet.event).exclude(finished_at=None, elapsed_s=None)
    for finish in timed.select_related("race", "entry"):
        ratings = {name: kept for name, kept in finish.ratings.items() if name != key}
        if carried := book.on(finish.race.date, finish.entry).get(key):
            ratings[key] = msgspec.to_builtins(carried)
        if ratings != finish.ratings:
            finish.ratings = ratings
            audit.save(actor, finish)
    return fleet


def _check_earlier(fleet: Fleet, earlier: Fleet) -> None:
    if {fleet.system, earlier.system} != {Fleet.System.PERSONAL}:
        raise InputError("Both fleets must be scored on a personal handicap.", field="earlier")
    if fleet in earlier_fleets(earlier):
        raise InputError("That series takes its own handicaps from this one.", field="earlier")
    if not fleets_to_carry_from(fleet).filter(pk=earlier.pk).exists():
        raise InputError("Handicaps can only carry over from a series that began earlier.", field="earlier")
