"""Receiving a case and giving it a hearing, and the protest time limits."""

from collections.abc import Mapping
from datetime import datetime

from django.db.models import Max
from django.utils import timezone

from handicap.club.access.strangers import Sender, new_token, writing_for
from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from races.hearings.limits import current_limit, timed_boat_pk
from races.hearings.mails import mail_hearing, mail_receipt
from races.models import Event, Race, Start
from races.models.hearings import Case, StatedLimit

WRITE = "case"


def receive_case(sender: Sender, case: Case) -> Case:
    """From a sailor. One that has come before, by a double tap or after Back, is given back instead."""
    case.received_at = timezone.now().replace(microsecond=0)  # before any wait for the lock
    if earlier := _sent_before(case):
        return earlier
    with writing_for(sender, WRITE):
        if earlier := _sent_before(case):
            return earlier
        _check_parties(case)
        case.limit_at_receipt = current_limit(case)
        case.save()
        mail_receipt(case)
    return case


def _sent_before(case: Case) -> Case | None:
    same = {name: getattr(case, name) for name in ("race", "kind", "boat_id", "against_id", *Case.PRIVATE)}
    waiting = Case.objects.filter(outcome="", withdrawal_asked_at=None, **same)
    return (Case.objects.filter(token=case.token) | waiting).first()


def _check_parties(case: Case, stored: Case | None = None) -> None:
    if not Race.objects.filter(pk=case.race_id).exists():
        raise InputError("This race has been removed.")
    if case.kind != Case.Kind.PROTEST and case.is_by_committee:
        raise InputError("Choose the boat that it is about.", field="boat")
    if case.kind == Case.Kind.PROTEST and case.against_id is None:
        raise InputError("Choose the boat that is protested.", field="against")
    if case.boat_id == case.against_id:
        raise InputError("A boat cannot protest herself.", field="against")
    for name in ("boat", "against"):
        pk = getattr(case, f"{name}_id")
        if pk not in (None, getattr(stored, f"{name}_id", None)) and not case.event.entries.filter(boat=pk):
            raise InputError("This boat is not entered in this event.", field=name)


def ask_to_withdraw(sender: Sender, case: Case) -> None:
    """It stands until the committee allows this."""
    with writing_for(sender, WRITE):
        for found in Case.objects.filter(pk=case.pk, withdrawal_asked_at=None):
            if found.outcome:
                raise InputError("The committee has decided already, so it cannot be withdrawn.")
            found.withdrawal_asked_at, found.revision = timezone.now(), found.revision + 1
            found.save()


@operation(Permission.RUN_RACES)
def save_case(actor: User, case: Case) -> Case:
    """Enters one that came on paper, or mends the kind or the boats of any."""
    stored = audit.reread(case) if case.pk else None
    _check_parties(case, stored)
    if case.received_at > timezone.now():
        raise InputError("This time is still to come.", field="time")
    if stored is None or timed_boat_pk(stored) != timed_boat_pk(case):
        case.limit_at_receipt = current_limit(case)
    if stored is None:
        case.token, case.is_on_paper = new_token(), True
        mail_receipt(case)
    case.revision += 1
    return audit.save(actor, case)


@operation(Permission.RUN_RACES)
def remove_case(actor: User, case: Case) -> None:
    """For nonsense, which should not go on the board as invalid."""
    case = audit.reread(case)
    if case.number:
        raise InputError("It is on the notice board, so it stays. It can be found invalid, or withdrawn.")
    audit.remove(actor, case)


def put_on_board(case: Case) -> None:
    """Numbers are given out only now, so that no gap tells of one that is not public."""
    case.number = case.number or (case.event.cases.aggregate(last=Max("number"))["last"] or 0) + 1


@operation(Permission.RUN_RACES)
def schedule_hearing(actor: User, case: Case, at: datetime | None, place: str = "") -> Case:
    """Without a time, one that was scheduled is put off."""
    case = audit.reread(case)
    if case.outcome:
        raise InputError("This has been decided already.")
    if at is None and case.number is None:
        raise InputError("Give the time of the hearing.", field="time")
    if at and at < case.received_at.replace(second=0):
        raise InputError("This is before it was received.", field="time")
    if (case.hearing_at, case.place) != (at, place):
        case.hearing_at, case.place = at, place
        put_on_board(case)
        mail_hearing(audit.save(actor, case))
    return case


@operation(Permission.RUN_RACES)
def set_protest_minutes(actor: User, event: Event, minutes: int) -> None:
    event = audit.reread(event)
    event.protest_minutes = minutes
    audit.save(actor, event)


@operation(Permission.RUN_RACES)
def state_limits(actor: User, limits: Mapping[Start, datetime | None]) -> None:
    """None goes back to the event's minutes."""
    for start, at in limits.items():
        stated = StatedLimit.objects.filter(start=start).first() or StatedLimit(start=start)
        if at:
            stated.at, stated.attempt = at, start.attempt
            audit.save(actor, stated)
        elif stated.pk:
            audit.remove(actor, stated)
