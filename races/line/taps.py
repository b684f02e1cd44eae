"""Times and codes from the line. A tap that cannot count is kept for a decision."""

from datetime import timedelta

from django.db.models import QuerySet

from handicap.club.models import User
from handicap.club.saving import audit
from handicap.messages import InputError
from handicap.scoring.codes import PENALTIES, RULE_OUT_A_FINISH
from races.finishes.operations import finish_of, record_finishes
from races.line.carrying import amend_void_finish
from races.line.laps import with_laps
from races.models import Entry, Finish, Start, Tap, VoidAttempt
from races.models.recorded import Recorded

LAST_MINUTE = timedelta(minutes=1)  # 30.2 to 30.4: a code can be earned this long before the start


def weigh(actor: User, tap: Tap, in_sheet: bool = False) -> None:
    """Counts a tap in its own attempt, unless that is in doubt or it would overwrite something."""
    if tap.entry is None:
        tap.state, tap.void_in = Tap.State.UNDONE if tap.code else Tap.State.UNNAMED, None
    else:
        tap.state = Tap.State.DISPUTED
        tap.void_in, is_sure = _attempt_of(tap, _start_of(tap, tap.entry))
        finish = finish_of(tap.race, tap.entry, tap.void_in)
        has_it = Recorded.of(finish).has_code(tap.code) if tap.code else finish.finished_at == tap.time
        may_be_removed = in_sheet and finish.revision > 0 and not has_it
        try:
            if is_sure and not may_be_removed and not _contradicts(tap, finish):
                count(actor, tap, finish)
                return
        except InputError:
            pass  # it does not fit the start: one of the two is wrong
    audit.save(actor, tap)


def _start_of(tap: Tap, entry: Entry) -> Start:
    return tap.race.starts.get(fleet=entry.fleet_in(tap.race.number))


def _attempt_of(tap: Tap, start: Start) -> tuple[VoidAttempt | None, bool]:
    """The void attempt that a tap belongs to, if any, and whether that is sure."""
    if tap.attempt == start.attempt:
        return None, True
    earlier = list(start.void_attempts.all())
    moment = tap.time or (tap.made_at and tap.made_at + LAST_MINUTE)
    is_since_the_start = bool(
        moment and start.at and moment > start.at and start.state != Start.State.POSTPONED
    )
    begun = [void for void in earlier if moment and void.at and void.at < moment]
    if tap.attempt is None:  # a time that was named later, or a tap from version 0.1
        abandoned = [void for void in begun if void.state == Start.State.ABANDONED]
        return None if is_since_the_start or not abandoned else abandoned[-1], True
    missed = [void for void in earlier if void.attempt >= tap.attempt]
    if not missed or missed[0].attempt != tap.attempt:  # the device is ahead: its restart is not accepted yet
        return None, False
    if not is_since_the_start:
        return max([missed[0], *begun], key=lambda void: void.attempt), True
    # Nobody sails on after a general recall. After an abandonment, the tap could be of either race.
    return None, all(void.state == Start.State.RECALLED for void in missed)


def _contradicts(tap: Tap, finish: Finish) -> bool:
    if not tap.code:
        return (finish.has_finished and finish.finished_at != tap.time) or finish.code in RULE_OUT_A_FINISH
    if tap.code in PENALTIES:
        return False
    is_other_code = finish.code not in ("", tap.code, *PENALTIES)
    return is_other_code or (finish.has_finished and tap.code in RULE_OUT_A_FINISH)


def count(actor: User, tap: Tap, finish: Finish | None = None) -> None:
    assert tap.entry is not None
    finish = finish or finish_of(tap.race, tap.entry, tap.void_in)
    result = Recorded.of(finish)
    if tap.code:
        result = result.with_code(tap.code)
    elif tap.time and (tap.time != finish.finished_at or finish.code in RULE_OUT_A_FINISH):
        result = with_laps(result.with_time(tap.time), finish)
    _store(actor, finish, result)
    for other in _others(tap, Tap.State.COUNTED):
        if other.time not in (None, result.finished_at) or (other.code and not result.has_code(other.code)):
            other.state = Tap.State.UNDONE
            audit.save(actor, other)
    tap.state, tap.attempt = Tap.State.COUNTED, (tap.void_in or _start_of(tap, tap.entry)).attempt
    audit.save(actor, tap)


def _store(actor: User, finish: Finish, result: Recorded) -> None:
    if result == Recorded.of(finish):
        return
    if finish.void_in_id:
        amend_void_finish(actor, finish, result)
    else:
        record_finishes(actor, finish.race, [(finish, result)])


def set_aside(actor: User, tap: Tap) -> None:
    """Takes back what this tap alone recorded. A tap that it had contradicted may then count."""
    was_counted = tap.state == Tap.State.COUNTED
    tap.state = Tap.State.UNDONE
    audit.save(actor, tap)
    if not was_counted or tap.entry is None:
        return
    if not _others(tap, Tap.State.COUNTED).filter(time=tap.time, code=tap.code).exists():
        finish = finish_of(tap.race, tap.entry, tap.void_in)
        _store(actor, finish, Recorded.of(finish).taking_back(tap.code, tap.time))
    for waiting in _others(tap, Tap.State.DISPUTED):
        weigh(actor, waiting)


def _others(tap: Tap, state: Tap.State) -> QuerySet[Tap]:
    return tap.race.taps.filter(entry=tap.entry, void_in=tap.void_in, state=state).exclude(pk=tap.pk)
