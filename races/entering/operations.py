"""The committee's answers. `seen` is the revision that it read, so that nothing unseen is answered."""

from django.db.models import Q
from django.utils import timezone

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.rule.version import OTHER_TYPE
from measurement.boats.operations import save_boat
from measurement.models import Boat
from races.entering.asking import as_it_stands, check_particulars
from races.entering.letters import change_refusal, tell_sailor
from races.entering.places import Places, starting_fleets
from races.entering.register import lookalikes, register_for
from races.entries.operations import remove_entry, save_entry
from races.models import Entry, EntryRequest, Finish, Start

State = EntryRequest.State

LONGEST_ANSWER = 300


@operation(Permission.RUN_RACES)
def amend_request(
    actor: User, asked: EntryRequest, seen: int | None = None, mail_follows: bool = False
) -> EntryRequest:
    """What was changed of an accepted one goes into her entry too. She is mailed a new answer."""
    stored = _as_seen(asked, seen)
    if asked.boat != stored.boat and not stored.is_open:
        raise InputError("This cannot be changed.", field="boat")
    if asked.fleet and asked.fleet not in starting_fleets(asked.event):
        raise InputError("Choose a fleet of this event that has its own start.", field="fleet")
    entry = asked.entry() if asked.state == State.ACCEPTED and not asked.is_changed else None
    if entry and asked.differences_from(entry):
        _write_entry(actor, asked, entry)
    if asked.answer not in ("", stored.answer) and not mail_follows:
        tell_sailor(asked)
    return audit.save(actor, asked)


@operation(Permission.RUN_RACES)
def accept_request(
    actor: User, asked: EntryRequest, seen: int | None = None, as_new_boat: bool = False
) -> EntryRequest:
    """Also a change or a withdrawal that she has asked for since."""
    asked = _as_seen(asked, seen)
    entry = asked.entry()
    if asked.state == State.WITHDRAWN:
        if not asked.is_changed:
            raise InputError("She has withdrawn her request.")
        if entry:
            _take_off(actor, entry)
        return _answered(actor, asked, State.WITHDRAWN)
    if asked.state == State.ACCEPTED and not asked.is_changed and entry and not entry.withdrawn_from:
        return asked
    check_particulars(asked)
    if asked.boat is None:
        twin_pks = [twin.pk for twin in asked.twins()]
        asked.boat = _registered(actor, asked, as_new_boat)
        EntryRequest.objects.filter(pk__in=twin_pks).update(boat=asked.boat)
    entry = asked.entry() or Entry(event=asked.event, boat=asked.boat)
    _check_place(asked, entry)
    if asked.state != State.ACCEPTED or not asked.is_changed:
        entry.withdrawn_from = None
    _write_entry(actor, asked, entry)
    return _answered(actor, asked, State.ACCEPTED)


@operation(Permission.RUN_RACES)
def decline_request(actor: User, asked: EntryRequest, seen: int | None = None) -> EntryRequest:
    """Of an accepted request that she has changed, only the change is declined."""
    asked = _as_seen(asked, seen)
    entry = asked.entry() if asked.state == State.ACCEPTED else None
    if asked.state == State.WITHDRAWN:
        raise InputError("She has withdrawn her request.")
    if entry and asked.is_changed:
        asked.follow(entry)
        asked.answer = f"{change_refusal(asked)} {asked.answer}".strip()[:LONGEST_ANSWER]
        return _answered(actor, asked, State.ACCEPTED)
    if entry:
        _take_off(actor, entry)
    return asked if asked.state == State.DECLINED else _answered(actor, asked, State.DECLINED)


@operation(Permission.RUN_RACES)
def put_on_waiting_list(actor: User, asked: EntryRequest, seen: int | None = None) -> EntryRequest:
    asked = _as_seen(asked, seen)
    if asked.state == State.WITHDRAWN:
        raise InputError("She has withdrawn her request.")
    if asked.state == State.ACCEPTED and (entry := asked.entry()):
        _take_off(actor, entry)
    return asked if asked.state == State.WAITING else _answered(actor, asked, State.WAITING)


@operation(Permission.RUN_RACES)
def mark_paid(actor: User, asked: EntryRequest, is_paid: bool) -> EntryRequest:
    asked = audit.reread(asked)
    asked.is_paid = is_paid
    return audit.save(actor, asked)


def _as_seen(asked: EntryRequest, seen: int | None) -> EntryRequest:
    stored = as_it_stands(audit.reread(asked))
    if seen not in (None, stored.revision):
        raise InputError("This was changed or answered meanwhile. Read it again, and then answer.")
    return stored


def _answered(actor: User, asked: EntryRequest, state: State) -> EntryRequest:
    asked.state, asked.is_changed, asked.revision = state, False, asked.revision + 1
    tell_sailor(audit.save(actor, asked))
    return asked


def _registered(actor: User, asked: EntryRequest, as_new_boat: bool) -> Boat:
    """Her contact details stay with the request, which is erased in time."""
    if not as_new_boat and (alike := lookalikes(asked, register_for(asked))):
        raise InputError(
            "The register has %(boats)s. Open the request, and say whether that is her.",
            field="boat",
            boats=" / ".join(map(str, alike)),
        )
    boat = Boat(
        sail_number=asked.sail_number, name=asked.name, type=asked.type or OTHER_TYPE, club=asked.club
    )
    return save_boat(actor, boat)


def _check_place(asked: EntryRequest, entry: Entry) -> None:
    others = asked.twins()
    if entry.pk and any(other.state == State.WITHDRAWN and other.is_changed for other in others):
        raise InputError("Another request for this boat is being withdrawn. Accept that first.")
    if entry.pk and asked.state != State.ACCEPTED and any(other.state == State.ACCEPTED for other in others):
        raise InputError("This boat is entered already, through another request. Decline one of the two.")
    needs_place = not entry.pk or (entry.withdrawn_from and not asked.is_changed)
    if needs_place and Places.of(asked.event).is_full:
        raise InputError(
            "The event is full, with %(most)s boats. Raise the maximum, or put her on the waiting list.",
            most=asked.event.most_entries,
        )


def _write_entry(actor: User, asked: EntryRequest, entry: Entry) -> None:
    """A change of fleet leaves the races that she has sailed where they are."""
    if asked.fleet is None:
        raise InputError("Choose a fleet of this event that has its own start.", field="fleet")
    from_race = _first_race_without(entry) if entry.pk and entry.fleet != asked.fleet else None
    for name in asked.OF_THE_ENTRY:
        setattr(entry, name, getattr(asked, name))
    save_entry(actor, entry, from_race=from_race)


def _first_race_without(entry: Entry) -> int | None:
    """The number after that of her last result. None if she has not sailed."""
    sailed = Finish.sailed().filter(entry=entry)
    last = max(sailed.values_list("race__number", flat=True), default=None)
    return last + 1 if last else None


def _take_off(actor: User, entry: Entry) -> None:
    """Once racing has begun she counts in the score for DNC, so she stays as a boat that has withdrawn."""
    # After a start, a phone at the line may hold her time unsent.
    begun = Q(has_results=True, race__date__lte=timezone.localdate()) | Q(at__lte=timezone.now())
    if not (Start.objects.filter(begun, race__event=entry.event_id).exists() or _first_race_without(entry)):
        remove_entry(actor, entry)
    elif not entry.withdrawn_from:
        entry.withdrawn_from = _first_race_without(entry) or 1
        save_entry(actor, entry)
