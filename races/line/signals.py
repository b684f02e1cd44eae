"""Starts, recalls, postponements and abandonments from the line."""

from datetime import timedelta

from handicap.club.models import User
from handicap.club.saving import audit
from handicap.messages import InputError
from races.line import taps
from races.models import Start, Tap
from races.starts.attempts import entries_of, has_own_results, reinstate_attempt
from races.starts.operations import set_start

LONGEST_COUNTDOWN = timedelta(minutes=6)


def weigh(actor: User, tap: Tap, is_confirmed: bool) -> None:
    """Counts a signal, unless it would replace a running start, or one that its device had not seen."""
    start = tap.race.starts.filter(fleet=tap.fleet).first()
    tap.state = Tap.State.DISPUTED if start else Tap.State.UNDONE
    if start and _was_seen(tap, start) and (is_confirmed or not _replaces_running_start(tap, start)):
        try:
            count(actor, tap)
            return
        except InputError:
            pass  # boats finished before it
    audit.save(actor, tap)


def _was_seen(tap: Tap, start: Start) -> bool:
    return (start.at, start.state) in ((tap.seen_time, tap.seen_state), (tap.time, tap.start_state))


def _replaces_running_start(tap: Tap, start: Start) -> bool:
    if not (start.counted_at and tap.time and tap.start_state == Start.State.SET) or tap.time == start.at:
        return False
    if tap.made_at:
        return tap.made_at >= start.counted_at
    # Version 0.1 did not say when a signal was made, and started a fleet whose planned time had passed.
    given = tap.race.taps.filter(fleet=start.fleet_id, time=start.at, state=Tap.State.COUNTED)
    return tap.time - LONGEST_COUNTDOWN > start.counted_at and given.exists()


def count(actor: User, tap: Tap) -> None:
    start = tap.race.starts.get(fleet=tap.fleet)
    changed = set_start(actor, start, tap.time, Start.State(tap.start_state))
    # What an undo returns to.
    tap.seen_time, tap.seen_state, tap.attempt = start.at, start.state, start.attempt
    tap.state, tap.time = Tap.State.COUNTED, changed.at
    audit.save(actor, tap)
    weigh_waiting_taps(actor, changed)


def weigh_waiting_taps(actor: User, start: Start) -> None:
    for waiting in start.race.taps.filter(
        state=Tap.State.DISPUTED, void_in=None, entry__in=entries_of(start)
    ):
        taps.weigh(actor, waiting)


def set_aside(actor: User, tap: Tap) -> None:
    start = tap.race.starts.filter(fleet=tap.fleet).first()
    stands = (
        start and tap.state == Tap.State.COUNTED and (start.at, start.state) == (tap.time, tap.start_state)
    )
    tap.state = Tap.State.UNDONE
    audit.save(actor, tap)
    if not (start and stands):
        return
    earlier = start.void_attempts.filter(attempt=tap.attempt or 0).first()
    if earlier is None:
        start = set_start(actor, start, tap.seen_time, Start.State(tap.seen_state))
    elif has_own_results(start):
        raise InputError("%(fleet)s has results since this start, so it stands.", fleet=start.fleet.name)
    else:
        start = reinstate_attempt(actor, earlier, earlier.state)
    weigh_waiting_taps(actor, start)
