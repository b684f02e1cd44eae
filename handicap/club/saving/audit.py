"""Saving and removing records together with their audit row.

A model can list fields in `audit_omits` (left out) and `audit_masks` (noted as changed, without the value).
"""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import models

from handicap.club.models import AuditEntry, User
from handicap.club.permissions import Permission
from handicap.club.saving import journal
from handicap.toolkit.writing import writing

Arguments = ParamSpec("Arguments")
Outcome = TypeVar("Outcome")
Record = TypeVar("Record", bound=models.Model)
Operation = Callable[Concatenate[User, Arguments], Outcome]

Values = dict[str, Any]

MASK = "•••"
BATCH = 2000


def operation(
    permission: Permission,
) -> Callable[[Operation[Arguments, Outcome]], Operation[Arguments, Outcome]]:
    """Marks a write: it checks its actor's permission, and happens wholly or not at all."""

    def decorate(function: Operation[Arguments, Outcome]) -> Operation[Arguments, Outcome]:
        @wraps(function)
        def guarded(actor: User, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Outcome:
            if not actor.may(permission):
                raise PermissionDenied
            with writing():
                return function(actor, *args, **kwargs)

        return guarded

    return decorate


def reread(record: Record) -> Record:
    """The record as it is stored now. Inside an operation, nobody else can change it."""
    return record.__class__._base_manager.get(pk=record.pk)


def last_change() -> int:
    """Grows with every change to the club's records."""
    return AuditEntry.objects.values_list("pk", flat=True).first() or 0


def save(actor: User, record: Record) -> Record:
    stored = None if record._state.adding else reread(record)
    if stored is not None:
        journal.note_before(stored)
    record.save(force_insert=stored is None)
    fields = _audited_fields(record)
    if stored is None:
        journal.note_added([record])
        note(actor, record, AuditEntry.Verb.ADDED, {}, _values(record, fields))
    elif changed := [f for f in fields if f.value_from_object(stored) != f.value_from_object(record)]:
        note(actor, record, AuditEntry.Verb.CHANGED, _values(stored, changed), _values(record, changed))
    return record


def save_all(actor: User, records: Sequence[Record]) -> None:
    """Of one model. New ones go in by the batch, without their `save` method."""
    new = [record for record in records if record._state.adding]
    for record in records:
        if not record._state.adding:
            save(actor, record)
    for first in range(0, len(new), BATCH):
        batch = new[0].__class__._default_manager.bulk_create(new[first : first + BATCH])
        journal.note_added(batch)
        fields = _audited_fields(batch[0])
        AuditEntry.objects.bulk_create(
            _entry(actor, r, AuditEntry.Verb.ADDED, {}, _values(r, fields)) for r in batch
        )


def remove(actor: User, record: models.Model) -> None:
    note(actor, record, AuditEntry.Verb.REMOVED, _values(record, _audited_fields(record)), {})
    journal.note_before_removal(record)
    record.delete()


def remove_all(actor: User, records: Sequence[models.Model]) -> None:
    """Of one model, by the batch."""
    for first in range(0, len(records), BATCH):
        batch = records[first : first + BATCH]
        fields = _audited_fields(batch[0])
        AuditEntry.objects.bulk_create(
            _entry(actor, r, AuditEntry.Verb.REMOVED, _values(r, fields), {}) for r in batch
        )
        batch[0].__class__._base_manager.filter(pk__in=[record.pk for record in batch]).delete()


def note(actor: User, record: models.Model, verb: AuditEntry.Verb, before: Values, after: Values) -> None:
    _entry(actor, record, verb, before, after).save()


def _entry(
    actor: User, record: models.Model, verb: AuditEntry.Verb, before: Values, after: Values
) -> AuditEntry:
    return AuditEntry(
        actor_id=actor.pk,
        actor_name=actor.name,
        verb=verb,
        model=record._meta.label_lower,
        object_id=str(record.pk),
        label=str(record),
        before=before,
        after=after,
    )


def _audited_fields(record: models.Model) -> list["models.Field[Any, Any]"]:
    omitted = getattr(record, "audit_omits", ())
    return [f for f in record._meta.fields if not f.primary_key and f.name not in omitted]


def _values(record: models.Model, fields: list["models.Field[Any, Any]"]) -> Values:
    masked = getattr(record, "audit_masks", ())
    values = {}
    for field in fields:
        value = MASK if field.name in masked else getattr(record, field.name)
        values[field.name] = str(value) if isinstance(value, models.Model) else value
    return values
