"""Restarts and resails. An attempt is put on record whole, and the next begins clean (rule 36)."""

from collections.abc import Collection, Sequence
from datetime import datetime

from django.db.models import Max, QuerySet
from django.utils import timezone

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.scoring.codes import GIVEN_AT_THE_START
from handicap.scoring.model import OwnCode
from handicap.scoring.own_codes import duty_codes
from handicap.scoring.penalties import carried_over
from races.finishes.operations import look_up_ratings
from races.finishes.progress import update_progress
from races.models import Finish, Race, Start, Tap, VoidAttempt
from races.models.recorded import Recorded
from races.models.starts import CALLED_OFF


def entries_of(start: Start) -> list[int]:
    number = start.race.number
    return [e.pk for e in start.race.event.entries.order_by() if e.fleet_in(number) == start.fleet_id]


def finishes_of(start: Start) -> QuerySet[Finish]:
    return start.race.finishes.filter(entry__in=entries_of(start)).select_related("entry__boat")


def begins_anew(start: Start, at: datetime | None, state: str) -> bool:
    """Setting a called-off start at its own time takes that back. Anything later is a new attempt."""
    if not start.is_called_off or state in CALLED_OFF:
        return False
    if state == Start.State.POSTPONED:
        return True
    if at is None or start.at:
        return start.at is not None and (at is None or at > start.at)
    # Without the time of the first start, only finishes that fit this one can be of the same attempt.
    times = [finish.finished_at for finish in finishes_of(start) if finish.finished_at]
    return min(times) <= at if times else start.has_results


def begin_attempt(actor: User, start: Start, at: datetime | None) -> None:
    """Leaves `start` to be saved with its new time.

    A new start can be entered after its first results. Nobody finishes a recalled start, so those move to the
    restart. After an abandonment a tap could be of either race, and waits for a decision.
    """
    number = max(start.void_attempts.aggregate(last=Max("attempt"))["last"] or 0, start.attempt) + 1
    is_recall, taps = start.state == Start.State.RECALLED, list(_taps_of(start))
    later = [tap for tap in taps if at and (moment := tap.time or tap.made_at) and moment > at]
    successors, own_codes = [], start.race.event.options.own_codes
    for old in finishes_of(start):
        counted = [tap for tap in taps if tap.entry_id == old.entry_id and tap.state == Tap.State.COUNTED]
        since = Recorded()
        if is_recall and at and old.finished_at and old.finished_at > at:
            since = _take_finish(old)
            later += [tap for tap in counted if tap not in later and tap.code not in GIVEN_AT_THE_START]
        for tap in (tap for tap in counted if tap in later):
            if is_recall and tap.code and Recorded.of(old).has_code(tap.code):
                since = since.with_code(tap.code)
            old.take(Recorded.of(old).taking_back(tap.code, tap.time))
        audit.save(actor, old)
        successors.append(_successor(old, since, own_codes))
    for tap in later:
        if is_recall or tap.state == Tap.State.DISPUTED:
            tap.attempt = max(number, tap.attempt or 0) if tap.state == Tap.State.DISPUTED else number
        else:
            tap.state, tap.attempt = Tap.State.DISPUTED, start.attempt
        audit.save(actor, tap)
    _put_on_record(actor, start, staying=later)
    audit.save_all(actor, successors)
    start.attempt, start.is_shortened, start.shortened_at = number, False, ""
    start.has_results = start.is_closed = start.is_final = False


def _take_finish(old: Finish) -> Recorded:
    """With what was decided after it. Only the codes of the recalled start stay behind."""
    taken = left = Recorded.of(old)
    for code in GIVEN_AT_THE_START:
        while taken.has_code(code):
            taken = taken.without_code(code)
    old.take(left.taking_back("" if left.code in GIVEN_AT_THE_START else left.code, left.finished_at))
    return taken


def _successor(old: Finish, result: Recorded, own_codes: Sequence[OwnCode]) -> Finish:
    """Who is out on the water, and who has duty, holds for the day."""
    new = Finish(race=old.race, entry=old.entry, revision=old.revision)
    new.take(
        Recorded(code=old.code) if old.code in duty_codes(own_codes) and result == Recorded() else result
    )
    new.carried = carried_over(old.as_happened(own_codes))
    new.came, new.checked_in_at = old.came, old.checked_in_at
    if new.has_finished:
        new.ratings, new.note = old.ratings, old.note
    return new


def begin_day(actor: User, start: Start) -> None:
    """For a resail on another day: the check-ins and duties of the earlier one lapse."""
    duties = duty_codes(start.race.event.options.own_codes)
    for finish in finishes_of(start):
        finish.came &= bool(finish.checked_in_at) and timezone.localdate(finish.checked_in_at) == start.day
        finish.code = "" if finish.code in duties else finish.code
        audit.save(actor, finish)


def _taps_of(start: Start) -> QuerySet[Tap]:
    standing = Tap.State.COUNTED, Tap.State.DISPUTED
    return start.race.taps.filter(void_in=None, entry__in=entries_of(start), state__in=standing)


def _put_on_record(actor: User, start: Start, staying: Collection[Tap] = ()) -> None:
    void = VoidAttempt(start=start)
    void.take_over(start)
    audit.save(actor, void)
    # A waiting tap that names a later attempt comes from a device that was ahead of the server.
    taps = _taps_of(start).exclude(state=Tap.State.DISPUTED, attempt__gt=start.attempt)
    records: list[Finish | Tap] = [*finishes_of(start), *(tap for tap in taps if tap not in staying)]
    for record in records:
        record.void_in = void
        audit.save(actor, record)


def void_unnamed_times(actor: User, race: Race) -> None:
    """A time without a boat that lies before every start can only be of an earlier attempt."""
    starts = [start for start in race.starts.all() if start.fleet.entries.exists()]
    for tap in race.taps.filter(void_in=None, state=Tap.State.UNNAMED):
        if starts and all(start.at and tap.time and tap.time <= start.at for start in starts):
            abandoned = VoidAttempt.objects.filter(start__race=race, state=Start.State.ABANDONED)
            tap.void_in = abandoned.filter(at__lt=tap.time).order_by("at", "id").last()
            audit.save(actor, tap)


def has_own_results(start: Start) -> bool:
    """More than it took over from the attempt before."""
    taken_over = [Recorded(code=code) for code in ("", *duty_codes(start.race.event.options.own_codes))]
    return any(Recorded.of(finish) not in taken_over for finish in finishes_of(start))


@operation(Permission.RUN_RACES)
def reinstate_attempt(actor: User, void: VoidAttempt, state: str = Start.State.SET) -> Start:
    """Makes an earlier attempt the one that counts. What the latest one recorded stays on record."""
    race = audit.reread(void.start.race)
    found = VoidAttempt.objects.filter(pk=void.pk).first()
    if found is None:
        raise InputError("This attempt counts already.")
    void, start = found, race.starts.get(pk=found.start_id)
    returning = list(Finish.of_all_attempts.filter(void_in=void).select_related("entry__boat"))
    for finish in returning:
        if finish.entry.fleet_in(race.number) != start.fleet_id:
            raise InputError(
                "%(boat)s has changed fleet since. Move her back first.", boat=str(finish.entry.boat)
            )
    latest = {finish.entry_id: finish for finish in finishes_of(start)}
    if has_own_results(start):
        start.state = start.state if start.is_called_off else Start.State.ABANDONED
        _put_on_record(actor, start)
    else:
        for finish in latest.values():
            audit.remove(actor, finish)
    for finish in returning:
        finish.void_in, finish.revision = None, latest.get(finish.entry_id, finish).revision + 1
        audit.save(actor, finish)
    for tap in race.taps.filter(void_in=void):
        tap.void_in = None
        audit.save(actor, tap)
    start.take_over(void)
    start.state, start.is_final = state, _is_published(start)
    audit.remove(actor, void)
    audit.save(actor, start)
    update_progress(actor, race, reopen=[start.fleet_id])
    follow_day(actor, race, start)
    return start


def _is_published(start: Start) -> bool:
    latest = start.race.event.publications.first()
    fleets = latest.results.fleets if latest else ()
    return any(each.fleet.fleet_id == start.fleet_id and start.race_id in each.races() for each in fleets)


def follow_day(actor: User, race: Race, start: Start) -> None:
    """A race is on the day of its resail, unless another fleet has sailed it."""
    day = timezone.localdate(start.at) if start.at else race.date
    others = race.starts.exclude(pk=start.pk).filter(state=Start.State.SET, has_results=True)
    if day != race.date and not others.exists():
        race.date, race.rule_version = day, None
        audit.save(actor, race)
        look_up_ratings(actor, race, only_missing=True)
        update_progress(actor, race)
