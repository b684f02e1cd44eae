"""Carrying out what devices at the line send. A tap that cannot count is kept for a decision."""

from dataclasses import replace
from datetime import UTC, datetime
from uuid import UUID

from django.db.models import QuerySet

from handicap.club import audit
from handicap.club.audit import operation
from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.messages import InputError
from handicap.scoring.codes import RULE_OUT_A_FINISH
from races.line import actions
from races.models import Entry, Finish, Race, Receipt, Start, Tap
from races.operations.finishes import Recorded, check_in, finish_of, record_finish, record_finishes
from races.operations.races import set_start


@operation(Permission.RUN_RACES)
def carry_out(actor: User, race: Race, action: actions.AnyAction, device: str) -> None:
    """Once, however often it is delivered."""
    race = audit.locked(race)
    if not Receipt.objects.get_or_create(id=action.id, defaults={"race": race})[1]:
        return
    entries = Entry.objects.filter(event=race.event_id).select_related("boat")
    # An entry that was removed meanwhile leaves a time without a boat.
    entry = entries.filter(pk=getattr(action, "entry", None) or 0).first()
    new = Tap(id=action.id, race=race, entry=entry, device=device, tapped_by=actor.name)
    match action:
        case actions.Time():
            new.time = _moment(action.time)
            _weigh(actor, new)
        case actions.Coded() if entry:
            new.code = action.code
            _weigh(actor, new)
        case actions.Signal():
            new.fleet = race.event.fleets.filter(pk=action.fleet, starts__race=race).first()
            new.time, new.start_state = _moment(action.time), action.state
            new.seen_time, new.seen_state = _moment(action.seen_time), action.seen_state
            _weigh(actor, new)
        case actions.CheckIn() if entry:
            check_in(actor, race, entry, action.came)
        case actions.Name():
            tap = _set_aside(actor, _find(race, action.tap))
            tap.entry = entry
            _weigh(actor, tap)
        case actions.Undo():
            _set_aside(actor, _find(race, action.tap))
        case actions.Accept() if (tap := _find(race, action.tap)).state == Tap.State.DISPUTED:
            # Its boat or fleet may have been removed since.
            (_count if tap.entry or tap.fleet else _weigh)(actor, tap)


def _moment(seconds: int | None) -> datetime | None:
    return None if seconds is None else datetime.fromtimestamp(seconds, UTC)


def _find(race: Race, tap_id: UUID) -> Tap:
    tap = race.taps.filter(pk=tap_id).first()
    if tap is None:
        raise InputError("That tap never arrived.")
    return tap


def _weigh(actor: User, tap: Tap) -> None:
    """Counts a tap, unless that would overwrite something."""
    if tap.entry is None and tap.fleet is None:
        tap.state = Tap.State.UNDONE if tap.start_state or tap.code else Tap.State.UNNAMED
    else:
        tap.state, finish = Tap.State.DISPUTED, finish_of(tap.race, tap.entry) if tap.entry else None
        try:
            if not _contradicts(tap, finish):
                _count(actor, tap, finish)
                return
        except InputError:
            pass  # it does not fit the start: one of the two is wrong
    audit.save(actor, tap)


def _contradicts(tap: Tap, finish: Finish | None) -> bool:
    if finish is None:
        start = tap.race.starts.get(fleet=tap.fleet)
        return (start.at, start.state) not in ((tap.seen_time, tap.seen_state), (tap.time, tap.start_state))
    if tap.code:
        return finish.code not in ("", tap.code) or (finish.has_finished and tap.code in RULE_OUT_A_FINISH)
    return (finish.has_finished and finish.finished_at != tap.time) or finish.code in RULE_OUT_A_FINISH


def _count(actor: User, tap: Tap, finish: Finish | None = None) -> None:
    if tap.entry is None:
        set_start(actor, tap.race.starts.get(fleet=tap.fleet), tap.time, Start.State(tap.start_state))
    else:
        finish = finish or finish_of(tap.race, tap.entry)
        code = tap.code or ("" if finish.code in RULE_OUT_A_FINISH else finish.code)
        timed = Recorded(tap.time) if tap.time and tap.time != finish.finished_at else Recorded.of(finish)
        result = replace(timed, code=code, points=finish.points if code == finish.code else None)
        if result != Recorded.of(finish):
            record_finishes(actor, tap.race, [(finish, result)])
        for other in _others(tap, Tap.State.COUNTED):
            if other.time not in (None, timed.finished_at) or other.code not in ("", code):
                other.state = Tap.State.UNDONE
                audit.save(actor, other)
    tap.state = Tap.State.COUNTED
    audit.save(actor, tap)


def _set_aside(actor: User, tap: Tap) -> Tap:
    """Takes back what this tap alone recorded. A tap that it had contradicted may then count."""
    was_counted = tap.state == Tap.State.COUNTED
    tap.state = Tap.State.UNDONE
    audit.save(actor, tap)
    if was_counted and tap.fleet:
        start = tap.race.starts.get(fleet=tap.fleet)
        if (start.at, start.state) == (tap.time, tap.start_state):
            set_start(actor, start, tap.seen_time, Start.State(tap.seen_state))
    elif was_counted and tap.entry:
        finish = finish_of(tap.race, tap.entry)
        if not _others(tap, Tap.State.COUNTED).filter(time=tap.time, code=tap.code).exists():
            left = Recorded.of(finish)
            left = replace(left, finished_at=None) if left.finished_at == tap.time else left
            record_finish(
                actor, tap.race, tap.entry, replace(left, code="") if left.code == tap.code else left
            )
        for waiting in _others(tap, Tap.State.DISPUTED):
            _weigh(actor, waiting)
    return tap


def _others(tap: Tap, state: Tap.State) -> QuerySet[Tap]:
    return tap.race.taps.filter(entry=tap.entry, state=state).exclude(pk=tap.pk)
