"""Carrying out what devices at the line send."""

from datetime import UTC, datetime
from typing import TypeVar
from uuid import UUID

from django.db.models import QuerySet
from django.utils import timezone

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from races.entries.operations import enter_late
from races.finishes.operations import check_in
from races.line import actions, laps, signals, taps
from races.models import Entry, Fleet, Lap, Race, Receipt, Start, Tap
from races.starts.attempts import void_unnamed_times
from races.starts.operations import shorten_course

Record = TypeVar("Record", Entry, Fleet)


@operation(Permission.RUN_RACES)
def carry_out(actor: User, race: Race, action: actions.AnyAction, device: str) -> None:
    """Once, however often it is delivered."""
    race = audit.reread(race)
    receipt, is_new = Receipt.objects.get_or_create(id=action.id, defaults={"race": race})
    if not is_new:
        return
    entry = _find_entry(race, getattr(action, "entry", None), action.seen)
    lost_sail = (
        "".join(filter(str.isprintable, action.seen.sail))[:20] if action.seen and entry is None else ""
    )
    new = Tap(id=action.id, race=race, entry=entry, device=device, tapped_by=actor.name)
    new.attempt, new.made_at = getattr(action, "attempt", None), _moment(action.made_at)
    match action:
        case actions.Time():
            new.time, new.sail_number = _moment(action.time), action.sail or lost_sail
            _weigh(actor, new, action.in_sheet)
        case actions.Lap() if entry:
            laps.store(
                actor,
                Lap(
                    id=action.id,
                    race=race,
                    entry=entry,
                    time=datetime.fromtimestamp(action.time, UTC),
                    device=device,
                ),
            )
        case actions.Coded() if entry:
            new.code = _known_code(race, action.code)
            _weigh(actor, new, action.in_sheet)
        case actions.Coded() | actions.Lap() if lost_sail:
            raise InputError("%(boat)s is no longer entered.", boat=lost_sail)
        case actions.Signal():
            new.fleet = _as_seen(race.event.fleets.filter(pk=action.fleet, starts__race=race), action.seen)
            new.time, new.start_state = _moment(action.time), action.state
            new.seen_time, new.seen_state = _moment(action.seen_time), action.seen_state
            signals.weigh(actor, new, action.confirmed)
        case actions.Shorten():
            _shorten(actor, _find_start(race, action.fleet, action.seen), action)
        case actions.CheckIn() if entry:
            if not _is_of_an_earlier_day(new, _find_start(race, entry.fleet_in(race.number))):
                check_in(actor, race, entry, action.came, new.made_at)
        case actions.Enter():
            start = _find_start(race, action.fleet, action.seen)
            receipt.entry = enter_late(actor, start.fleet, action.sail, action.name)
            receipt.save()
            if not _is_of_an_earlier_day(new, start):
                check_in(actor, race, receipt.entry, at=new.made_at)
        case actions.Name() if not (tap := _find_tap(race, action.tap)).start_state:
            taps.set_aside(actor, tap)
            tap.entry, tap.attempt, tap.sail_number = entry, None, lost_sail or tap.sail_number
            _weigh(actor, tap, action.in_sheet)
        case actions.Undo() if lap := race.laps.filter(pk=action.tap).first():
            lap.is_undone = True
            laps.store(actor, lap)
        case actions.Undo():
            tap = _find_tap(race, action.tap)
            (signals if tap.start_state else taps).set_aside(actor, tap)
        case actions.Accept():
            _accept(actor, _find_tap(race, action.tap))


def _known_code(race: Race, code: str) -> str:
    if code not in actions.LINE_CODES and all(own.code != code for own in race.event.options.own_codes):
        raise InputError('This event has no code "%(code)s".', code=code)
    return code


def _weigh(actor: User, tap: Tap, in_sheet: bool = False) -> None:
    taps.weigh(actor, tap, in_sheet)
    if tap.state == Tap.State.UNNAMED:
        void_unnamed_times(actor, tap.race)


def _accept(actor: User, tap: Tap) -> None:
    if tap.state != Tap.State.DISPUTED or tap.void_in_id:
        return
    if tap.entry:
        taps.count(actor, tap)
    elif tap.fleet:
        signals.count(actor, tap)
    elif tap.start_state:  # its fleet was removed since
        signals.set_aside(actor, tap)
    else:
        _weigh(actor, tap)


def _shorten(actor: User, start: Start, action: actions.Shorten) -> None:
    if action.attempt != start.attempt:
        raise InputError("%(fleet)s has just been given a new start.", fleet=start.fleet.name)
    shorten_course(actor, start, action.shortened, action.where)


def _is_of_an_earlier_day(tap: Tap, start: Start) -> bool:
    """Yesterday's check-in says nothing of today's resail."""
    is_stale = (tap.attempt or 1) != start.attempt
    return is_stale and tap.made_at is not None and timezone.localdate(tap.made_at) < start.day


def _moment(seconds: int | None) -> datetime | None:
    return None if seconds is None else datetime.fromtimestamp(seconds, UTC)


def _find_entry(race: Race, key: int | UUID | None, seen: actions.Seen | None) -> Entry | None:
    """An entry that was removed meanwhile, or refused, leaves a time without a boat."""
    if isinstance(key, UUID):
        key = Receipt.objects.filter(pk=key).values_list("entry", flat=True).first()
    return _as_seen(Entry.objects.filter(event=race.event_id, pk=key or 0).select_related("boat"), seen)


def _as_seen(found: QuerySet[Record], seen: actions.Seen | None) -> Record | None:
    return (found.filter(mark=seen.mark) if seen else found).first()


def _find_start(race: Race, fleet_pk: int, seen: actions.Seen | None = None) -> Start:
    start = race.starts.filter(fleet=fleet_pk).first()
    if start is None or (seen and seen.mark != start.fleet.mark):
        raise InputError("That fleet was removed meanwhile.")
    return start


def _find_tap(race: Race, tap_id: UUID) -> Tap:
    tap = race.taps.filter(pk=tap_id).first()
    if tap is None:
        raise InputError("That tap never arrived.")
    return tap
