"""What an import did to each record, noted as it goes through the audit trail.

A model lists in `follows_from_others` the fields that are worked out from other records.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from hashlib import sha256
from typing import Any

import msgspec
from django.apps import apps
from django.db import models

BATCH = 500

Key = tuple[str, int]  # a model's label and a primary key
State = dict[str, Any]  # by column, as JSON holds it

_before: ContextVar[dict[Key, State | None] | None] = ContextVar("journal", default=None)


class Change(msgspec.Struct, array_like=True):
    """Stored, so a new field needs a default."""

    model: str
    pk: int
    before: State | None  # None if it was added; all fields if it was removed; else those that changed
    after: str  # a digest of what the import left in `fields`; empty if it was removed
    fields: list[str] = []  # of a record that was changed

    @property
    def key(self) -> Key:
        return self.model, self.pk

    def digest(self, state: State) -> str:
        """Of an added record, only the fields with a value count, so that a later release can add more."""
        kept = {name: state.get(name) for name in self.fields} or {n: v for n, v in state.items() if v}
        return sha256(msgspec.json.encode(kept, order="sorted")).hexdigest()[:12]


@contextmanager
def journal() -> Iterator[list[Change]]:
    """The list is filled at the end, in the order in which the records were first touched."""
    before: dict[Key, State | None] = {}
    changes: list[Change] = []
    token = _before.set(before)
    try:
        yield changes
    finally:
        _before.reset(token)
    after = states(before)
    for key, old in before.items():
        new = after.get(key)
        fields = [name for name in old if old[name] != new[name]] if old and new else []
        if new is None and old:
            changes.append(Change(*key, old, ""))
        elif new and (old is None or fields):
            changes.append(change := Change(*key, old and {name: old[name] for name in fields}, "", fields))
            change.after = change.digest(new)


def note_before(record: models.Model) -> None:
    """Before it is changed."""
    key = record._meta.label_lower, record.pk
    if (before := _before.get()) is not None and key not in before:
        before |= states([key])


def note_before_removal(record: models.Model) -> None:
    """The links that other records have to it go with it."""
    for link in record._meta.get_fields(include_hidden=True) if _before.get() is not None else ():
        if isinstance(link, models.ManyToManyRel):
            for other in link.field.model._base_manager.filter(**{link.field.name: record}):
                note_before(other)
    note_before(record)


def note_added(records: Iterable[models.Model]) -> None:
    if (before := _before.get()) is not None:
        before |= {(record._meta.label_lower, record.pk): None for record in records}


def by_model(keys: Iterable[Key]) -> Iterator[tuple[type[models.Model], list[int]]]:
    """In batches."""
    pks = defaultdict(list)
    for label, pk in keys:
        pks[label].append(pk)
    for label, own in pks.items():
        yield from (
            (apps.get_model(label), own[first : first + BATCH]) for first in range(0, len(own), BATCH)
        )


def states(keys: Collection[Key]) -> dict[Key, State]:
    """Of those that exist."""
    found: dict[Key, State] = {}
    for model, pks in by_model(keys):
        label, rows = model._meta.label_lower, model._base_manager.filter(pk__in=pks).order_by()
        derived = getattr(model, "follows_from_others", ())
        columns = [f.attname for f in model._meta.fields if not f.primary_key and f.name not in derived]
        for values in msgspec.to_builtins(list(rows.values("pk", *columns))):
            found[label, values.pop("pk")] = values | {links.name: [] for links in model._meta.many_to_many}
        for links in model._meta.many_to_many:
            for pk, other in sorted(
                rows.filter(**{f"{links.name}__isnull": False}).values_list("pk", links.name)
            ):
                found[label, pk][links.name].append(other)
    return found
