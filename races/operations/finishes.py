"""Finish times, codes, and the ratings that a race keeps."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal

import msgspec
from django.db.models import QuerySet

from handicap.club import audit
from handicap.club.audit import operation
from handicap.club.models import Club, User
from handicap.club.permissions import Permission
from handicap.club.wording import clock
from handicap.messages import InputError
from handicap.scoring.clock import LONGEST_RACE, check_after_start
from handicap.scoring.codes import Code
from handicap.scoring.race import check_finish
from races.models import Entry, Finish, Race, Start
from races.ratings import RatingBook


def finish_of(race: Race, entry: Entry) -> Finish:
    """Unsaved where nothing is recorded yet."""
    if entry.event_id != race.event_id:
        raise InputError("This boat is not entered in this event.")
    return race.finishes.filter(entry=entry).first() or Finish(race=race, entry=entry)


@operation(Permission.RUN_RACES)
def record_finish(
    actor: User,
    race: Race,
    entry: Entry,
    finished_at: datetime | None,
    code: Code | None = None,
    *,
    points: Decimal | None = None,
    note: str | None = None,
    seen_revision: int | None = None,
) -> Finish:
    """Without a time and a code it clears her result. With `seen_revision` it never overwrites unseen."""
    race = audit.locked(race)
    finish = finish_of(race, entry)
    note = finish.note if note is None else note
    recorded = finish.finished_at, finish.scoring_code, finish.points, finish.note
    if recorded == (finished_at, code, points, note):
        return finish
    if seen_revision not in (None, finish.revision):
        raise InputError(
            "Someone else has just recorded %(result)s for this boat. Save again to replace that.",
            result=f"{clock(finish.finished_at)} {finish.code}".strip() or "–",
        )
    check_finish(code, finished_at is not None, points)
    started_at = race.starts.get(fleet=entry.fleet_id).counted_at
    if started_at and finished_at:
        check_after_start(started_at, finished_at, Club.current().zone)
    had_result = finish.has_result
    finish.finished_at, finish.code, finish.points, finish.note = finished_at, code or "", points, note
    finish.revision += 1
    if finished_at:
        _keep_ratings(finish, race, RatingBook(race.event))
    audit.save(actor, finish)
    update_progress(actor, race, may_reopen=had_result and not finish.has_result)
    return finish


@operation(Permission.RUN_RACES)
def check_in(actor: User, race: Race, entry: Entry, came: bool = True) -> Finish:
    finish = finish_of(audit.locked(race), entry)
    finish.came = came
    return audit.save(actor, finish)


@operation(Permission.RUN_RACES)
def close_race(actor: User, race: Race) -> None:
    """Scores the rest: DNF for a boat that checked in, DNC for the others."""
    race = audit.locked(race)
    came = set(race.finishes.filter(came=True).values_list("entry_id", flat=True))
    for entry in list(_awaited(race)):
        record_finish(actor, race, entry, None, Code.DNF if entry.pk in came else Code.DNC)


@operation(Permission.RUN_RACES)
def look_up_ratings(actor: User, race: Race, only_missing: bool = False) -> None:
    """Replaces the ratings that the race kept by those that are now on record for its day."""
    race = audit.locked(race)
    book = RatingBook(race.event)
    for finish in race.finishes.exclude(finished_at=None).select_related("entry"):
        before = finish.ratings
        finish.ratings = before if only_missing else {}
        _keep_ratings(finish, race, book)
        if finish.ratings != before:
            audit.save(actor, finish)


def _keep_ratings(finish: Finish, race: Race, book: RatingBook) -> None:
    finish.ratings = msgspec.to_builtins(book.on(race.date, finish.entry)) | finish.ratings


def update_progress(actor: User, race: Race, may_reopen: bool) -> None:
    """Closes a race once every boat is accounted for. A late entry does not reopen it: she is DNC."""
    race = audit.locked(race)
    has_results = Finish.results().filter(race=race).exists()
    version = race.version_for_current if has_results else None
    is_closed = has_results and (not _awaited(race).exists() or (race.is_closed and not may_reopen))
    if (race.rule_version, race.is_closed) != (version, is_closed):
        race.rule_version, race.is_closed = version, is_closed
        audit.save(actor, race)


def _awaited(race: Race) -> QuerySet[Entry]:
    under_way = race.starts.filter(state=Start.State.SET).exclude(at=None).values("fleet")
    accounted_for = Finish.results().filter(race=race).values("entry")
    return race.event.entries.filter(fleet__in=under_way).exclude(pk__in=accounted_for)


def refuse_finishes_before(start: datetime | None, finishes: Iterable[Finish], field: str) -> None:
    for finish in finishes:
        if start and finish.finished_at and not start < finish.finished_at <= start + LONGEST_RACE:
            raise InputError(
                "%(boat)s finished at %(finish)s, which does not fit a start at %(start)s.",
                field=field,
                boat=str(finish.entry.boat),
                finish=clock(finish.finished_at),
                start=clock(start),
            )
