"""Finish times, codes, and the ratings that a race keeps."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, tzinfo
from decimal import Decimal

import msgspec
from django.db.models import Q, QuerySet

from handicap.club import audit
from handicap.club.audit import operation
from handicap.club.models import Club, User
from handicap.club.permissions import Permission
from handicap.club.wording import clock, duration, figure
from handicap.messages import InputError
from handicap.scoring.clock import LONGEST_RACE, check_after_start
from handicap.scoring.codes import Code, find_code
from handicap.scoring.race import check_finish
from races.models import Entry, Finish, Race, Start
from races.models.finish_facts import StoredFinish
from races.ratings import RatingBook


def finish_of(race: Race, entry: Entry) -> Finish:
    """Unsaved where nothing is recorded yet."""
    if entry.event_id != race.event_id:
        raise InputError("This boat is not entered in this event.")
    return race.finishes.filter(entry=entry).first() or Finish(race=race, entry=entry)


@dataclass(frozen=True)
class Recorded:
    """A boat's result, under the names of Finish's fields. With nothing in it, she has none."""

    finished_at: datetime | None = None
    code: str = ""
    points: Decimal | None = None
    elapsed_s: int | None = None
    position: int | None = None

    @classmethod
    def of(cls, finish: Finish | StoredFinish) -> "Recorded":
        return cls(finish.finished_at, finish.code, finish.points, finish.elapsed_s, finish.position)

    def check(self, started_at: datetime | None, zone: tzinfo) -> None:
        has_time = bool(self.finished_at or self.elapsed_s)
        check_finish(find_code(self.code), has_time or bool(self.position), self.points)
        if has_time and self.position:
            raise InputError("Give a time or a place, not both.", field="position")
        if started_at and self.finished_at and not self.elapsed_s:
            check_after_start(started_at, self.finished_at, zone)

    def __str__(self) -> str:
        words = (
            clock(self.finished_at) or duration(self.elapsed_s),
            self.position,
            self.code,
            figure(self.points, 0),
        )
        return " ".join(str(word) for word in words if word) or "–"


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
    seen_revision: int | None = None,
) -> Finish:
    """With `seen_revision` it never overwrites what its caller has not seen."""
    race = audit.locked(race)
    finish = finish_of(race, entry)
    note = finish.note if note is None else note
    if (Recorded.of(finish), finish.note) == (result, note):
        return finish
    if seen_revision not in (None, finish.revision):
        raise ChangedMeanwhile(
            "Someone else has just recorded %(result)s for this boat. Save again to replace that.",
            result=str(Recorded.of(finish)),
        )
    finish.note = note
    _record(actor, race, [(finish, result)])
    return finish


@operation(Permission.RUN_RACES)
def record_finishes(actor: User, race: Race, results: Sequence[tuple[Finish, Recorded]]) -> None:
    _record(actor, audit.locked(race), results)


def _record(actor: User, race: Race, results: Sequence[tuple[Finish, Recorded]]) -> None:
    """The race is locked."""
    starts = {start.fleet_id: start.counted_at for start in race.starts.all()}
    entries = list(Entry.objects.filter(pk__in=[finish.entry_id for finish, _result in results]).order_by())
    needs_the_fleet = any(entry.takes_highest_tcf for entry in entries)
    book = RatingBook(race.event, None if needs_the_fleet else entries)
    zone, cleared = Club.current().zone, False
    for finish, result in results:
        result.check(starts[finish.entry.fleet_id], zone)
        cleared |= finish.has_result and result == Recorded()
        for name, value in vars(result).items():
            setattr(finish, name, value)
        finish.race, finish.revision = race, finish.revision + 1
        if finish.finished_at or finish.elapsed_s:
            _keep_ratings(finish, race, book)
    audit.save_all(actor, [finish for finish, _result in results])
    _update_progress(actor, race, may_reopen=cleared)


@operation(Permission.RUN_RACES)
def check_in(actor: User, race: Race, entry: Entry, came: bool = True) -> Finish:
    finish = finish_of(audit.locked(race), entry)
    finish.came = came
    return audit.save(actor, finish)


@operation(Permission.RUN_RACES)
def close_race(actor: User, race: Race) -> None:
    """Scores the rest: DNF for a boat that checked in, DNC for the others."""
    race = audit.locked(race)
    known = {finish.entry_id: finish for finish in race.finishes.all()}
    rest = [known.get(entry.pk) or Finish(race=race, entry=entry) for entry in _awaited(race)]
    record_finishes(
        actor, race, [(finish, Recorded(code=Code.DNF if finish.came else Code.DNC)) for finish in rest]
    )


@operation(Permission.RUN_RACES)
def look_up_ratings(actor: User, race: Race, only_missing: bool = False) -> None:
    """Replaces the ratings that the race kept by those that are now on record for its day."""
    race = audit.locked(race)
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
        fleet.own_rating_key
        for fleet in book.fleets
        if finish.ratings.keys() & fleet.rating_keys and fleet.own_rating_key not in finish.ratings
    }
    found = {key: rating for key, rating in book.on(race.date, finish.entry).items() if key not in settled}
    finish.ratings = msgspec.to_builtins(found) | finish.ratings


def update_progress(actor: User, race: Race, may_reopen: bool) -> None:
    """Closes a race once every boat is accounted for. A late entry does not reopen it: she is DNC."""
    _update_progress(actor, audit.locked(race), may_reopen)


def _update_progress(actor: User, race: Race, may_reopen: bool) -> None:
    has_results = Finish.results().filter(race=race).exists()
    version_pk = (race.rule_version_id or race.version_for_current.pk) if has_results else None
    is_closed = has_results and ((race.is_closed and not may_reopen) or not _awaited(race).exists())
    if (race.rule_version_id, race.is_closed) != (version_pk, is_closed):
        race.rule_version_id, race.is_closed = version_pk, is_closed
        audit.save(actor, race)


def _awaited(race: Race) -> QuerySet[Entry]:
    results = Finish.results().filter(race=race)
    has_begun = ~Q(at=None) | Q(fleet__in=results.values("entry__fleet"))
    under_way = race.starts.filter(has_begun, state=Start.State.SET).values("fleet")
    return (
        Entry.objects.filter(fleet__in=under_way)
        .exclude(pk__in=results.values("entry"))
        .select_related("boat")
    )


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
