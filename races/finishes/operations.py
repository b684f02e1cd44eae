"""Finish times, codes, and the ratings that a race keeps."""

from collections.abc import Collection, Iterable, Sequence
from datetime import datetime

import msgspec
from django.utils import timezone

from handicap.club.models import Club, User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.scoring.clock import LONGEST_RACE
from handicap.scoring.model import Carried
from handicap.toolkit.wording import clock
from races.finishes.progress import awaited_entries, update_progress
from races.models import Entry, Finish, Race, Start, VoidAttempt
from races.models.recorded import Recorded
from races.ratings.book import RatingBook


def finish_of(race: Race, entry: Entry, void_in: VoidAttempt | None = None) -> Finish:
    """Unsaved where nothing is recorded yet."""
    if entry.event_id != race.event_id:
        raise InputError("This boat is not entered in this event.")
    found = Finish.of_all_attempts.filter(race=race, entry=entry, void_in=void_in).first()
    return found or Finish(race=race, entry=entry, void_in=void_in)


class ChangedMeanwhile(InputError):
    """Someone else's result would be overwritten unseen."""


@operation(Permission.RUN_RACES)
def record_finish(
    actor: User,
    race: Race,
    entry: Entry,
    result: Recorded,
    *,
    note: str | None = None,
    carried: Carried | None = None,
    seen_revision: int | None = None,
) -> Finish:
    """With `seen_revision` it never overwrites what its caller has not seen."""
    race = audit.reread(race)
    finish = finish_of(race, entry)
    note = finish.note if note is None else note
    carried = carried or finish.carried
    if (Recorded.of(finish), finish.note, finish.carried) == (result, note, carried):
        return finish
    if seen_revision not in (None, finish.revision):
        raise ChangedMeanwhile(
            "Someone else has just recorded %(result)s for this boat. Save again to replace that.",
            result=str(Recorded.of(finish)),
        )
    finish.note, finish.carried = note, carried
    _record(actor, race, [(finish, result)])
    return finish


@operation(Permission.RUN_RACES)
def record_finishes(actor: User, race: Race, results: Sequence[tuple[Finish, Recorded]]) -> None:
    _record(actor, audit.reread(race), results)


def _record(actor: User, race: Race, results: Sequence[tuple[Finish, Recorded]]) -> None:
    starts = {start.fleet_id: start for start in race.starts.all()}
    entries = list(Entry.objects.filter(pk__in=[finish.entry_id for finish, _result in results]).order_by())
    needs_the_fleet = any(entry.takes_highest_tcf for entry in entries)
    book = RatingBook(race.event, None if needs_the_fleet else entries)
    zone, reopen = Club.current().zone, set()
    own_codes = race.event.options.own_codes
    for finish, result in results:
        fleet_pk = finish.entry.fleet_in(race.number)
        result.check(starts[fleet_pk].counted_at, zone, own_codes)
        if result.laps not in (None, finish.laps) and not starts[fleet_pk].counts_laps:
            refuse_laps_in_pursuit(race)
            starts[fleet_pk].counts_laps = True
            audit.save(actor, starts[fleet_pk])
        _check_average(race, result)
        finish.race = race
        finish.take(result)
        if not finish.is_accounted_for:
            reopen.add(fleet_pk)
        if finish.finished_at or finish.elapsed_s:
            _keep_ratings(finish, race, book)
    audit.save_all(actor, [finish for finish, _result in results])
    update_progress(actor, race, reopen)


def refuse_laps_in_pursuit(race: Race) -> None:
    if race.method == Race.Method.PURSUIT:
        raise InputError(
            "In a pursuit race the first boat home wins, so it cannot be on average laps.", field="method"
        )


def _check_average(race: Race, result: Recorded) -> None:
    if chosen := set(result.ruling.average_of):
        others = race.event.races.exclude(pk=race.pk).values_list("number", flat=True)
        if not chosen <= set(others):
            raise InputError("Choose other races of this event for her average.", field="average_of")


@operation(Permission.RUN_RACES)
def check_in(actor: User, race: Race, entry: Entry, came: bool = True, at: datetime | None = None) -> Finish:
    """A late entry that turns up is awaited again."""
    race = audit.reread(race)
    finish = finish_of(race, entry)
    finish.came, finish.checked_in_at = came, at or timezone.now()
    audit.save(actor, finish)
    fleet_pk = entry.fleet_in(race.number)
    if came and not finish.is_accounted_for and race.starts.filter(fleet=fleet_pk, is_closed=True).exists():
        update_progress(actor, race, reopen=[fleet_pk])
    return finish


@operation(Permission.RUN_RACES)
def close_race(actor: User, race: Race, starts: Collection[Start] | None = None) -> None:
    """Scores the rest, of these starts or of all: DNF for a boat that came, DNC for the others."""
    race = audit.reread(race)
    chosen = race.starts.all() if starts is None else race.starts.filter(pk__in=[s.pk for s in starts])
    known = {finish.entry_id: finish for finish in race.finishes.all()}
    rest = [known.get(e.pk) or Finish(race=race, entry=e) for e in awaited_entries(race, list(chosen))]
    record_finishes(actor, race, [(f, Recorded.of(f).with_code(f.closing_code)) for f in rest])


@operation(Permission.RUN_RACES)
def look_up_ratings(actor: User, race: Race, only_missing: bool = False) -> None:
    """Replaces the ratings that the race kept by those that are now on record for its day."""
    race = audit.reread(race)
    book = RatingBook(race.event)
    for finish in race.finishes.exclude(finished_at=None, elapsed_s=None).select_related("entry"):
        before = finish.ratings
        finish.ratings = before if only_missing else {}
        _keep_ratings(finish, race, book)
        if finish.ratings != before:
            audit.save(actor, finish)


def _keep_ratings(finish: Finish, race: Race, book: RatingBook) -> None:
    """Adds what is missing. A rating given for a fleet later must not push aside the one she sailed on."""
    settled = {
        key
        for fleet in book.fleets
        if finish.ratings.keys() & fleet.rating_keys
        for key in (fleet.own_rating_key, fleet.carried_key)
    }
    found = {key: rating for key, rating in book.on(race.date, finish.entry).items() if key not in settled}
    finish.ratings = msgspec.to_builtins(found) | finish.ratings


def refuse_finishes_before(start: datetime | None, finishes: Iterable[Finish], field: str) -> None:
    for finish in finishes:
        if (
            start
            and finish.finished_at
            and finish.needs_start
            and not start < finish.finished_at <= start + LONGEST_RACE
        ):
            raise InputError(
                "%(boat)s finished at %(finish)s, which does not fit a start at %(start)s.",
                field=field,
                boat=str(finish.entry.boat),
                finish=clock(finish.finished_at),
                start=clock(start),
            )
