"""Taking an import back whole: what it added goes, and what it changed or removed returns."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from graphlib import TopologicalSorter
from hashlib import sha256
from typing import Any

import msgspec
from django.apps import apps
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, models
from django.db.models import ProtectedError
from django.http import HttpRequest
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

from handicap.club.access.guards import may
from handicap.club.jobs.progress import Progress
from handicap.club.jobs.running import Commit, Outcome
from handicap.club.models import Import, User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.journal import Change, Key, by_model, journal, states
from handicap.messages import InputError
from handicap.toolkit.writing import writing

SHOWN_IMPORTS = 20
NAMED_RECORDS = 3


@contextmanager
def recorded_import(actor: User, file_name: str, permission: Permission) -> Iterator[Import]:
    """Inside the import's transaction. The caller fills in the `page`."""
    record = Import(actor=actor, file_name=file_name, permission=permission)
    with journal() as changes:
        yield record
    record.changes, record.size, record.at = (
        msgspec.json.encode(changes).decode(),
        len(changes),
        timezone.now(),
    )
    audit.save(actor, record)


def imports_shown(request: HttpRequest) -> list[Import]:
    """Those that came in on this page, and that this visitor may take back."""
    allowed = [permission for permission in Permission if may(request, permission)]
    found = Import.objects.filter(page=request.path, taken_back_at=None, permission__in=allowed)
    return list(found.defer("changes")[:SHOWN_IMPORTS])


@dataclass(frozen=True)
class Undoing:
    actor: User
    record: Import
    changes: list[Change]

    @classmethod
    def of(cls, actor: User, record: Import) -> "Undoing":
        return cls(actor, record, msgspec.json.decode(record.changes, type=list[Change]))

    def pks(self, model: type[models.Model], only_added: bool = False) -> set[int]:
        label = model._meta.label_lower
        return {c.pk for c in self.changes if c.model == label and not (only_added and c.before is not None)}

    def records(self, model: type[models.Model]) -> Iterator["models.QuerySet[Any]"]:
        """In batches."""
        keys = ((model._meta.label_lower, pk) for pk in self.pks(model))
        return (model._base_manager.filter(pk__in=pks) for _model, pks in by_model(keys))

    def earlier_values(self, model: type[models.Model], column: str) -> set[Any]:
        """Those that return."""
        own = (change.before or {} for change in self.changes if change.model == model._meta.label_lower)
        return {before[column] for before in own if column in before}

    def summary(self, added: bool) -> list[tuple[str, int, list[str]]]:
        """Each kind of record, with how many there are and the names of the first."""
        pks = defaultdict(list)
        for change in (change for change in self.changes if (change.before is None) == added):
            pks[apps.get_model(change.model)].append(change.pk)
        return [
            (
                str(model._meta.verbose_name),
                len(own),
                list(map(str, model._base_manager.filter(pk__in=own[:NAMED_RECORDS]))),
            )
            for model, own in pks.items()
        ]

    @cached_property
    def _since(self) -> dict[Key, str]:
        """The records that have changed after the import, each with a digest of how it is now."""
        now = states([change.key for change in self.changes if change.after])
        digests = ((change, change.digest(now[change.key])) for change in self.changes if change.key in now)
        return {change.key: digest for change, digest in digests if digest != change.after}

    @property
    def digest(self) -> str:
        return sha256(repr(self._since).encode()).hexdigest()[:16]

    def changed_since(self) -> list[models.Model]:
        return [
            each for model, pks in by_model(self._since) for each in model._base_manager.filter(pk__in=pks)
        ]


def take_back(actor: User, record: Import, seen: str) -> None:
    """`seen` is the digest of the later changes that the user was told she would lose."""
    if not actor.may(Permission(record.permission)):
        raise PermissionDenied
    try:
        with writing(), ExitStack() as around:
            undoing = Undoing.of(actor, audit.reread(record))
            _check_order(undoing)
            for name in settings.TAKING_BACK:
                around.enter_context(import_string(name)(undoing))
            if seen != undoing.digest:
                raise InputError("Something changed while this page was open, so nothing was taken back.")
            _undo(undoing)
            undoing.record.taken_back_at = timezone.now()
            audit.save(actor, undoing.record)
    except ProtectedError as error:
        later = min(error.protected_objects, key=str)
        raise InputError(
            "This import stays, because something that came later rests on it (%(kind)s: %(what)s).",
            kind=str(later._meta.verbose_name),
            # The name of an entry or a finish holds that of its event, which may be hidden from her.
            what=str(later) if later._meta.app_label != "races" or actor.may(Permission.RUN_RACES) else "…",
        ) from None
    except IntegrityError:
        raise InputError("This import stays, because what it replaced no longer fits.") from None


def _check_order(undoing: Undoing) -> None:
    if undoing.record.taken_back_at:
        raise InputError("This import has been taken back already.")
    keys = {change.key for change in undoing.changes}
    for later in Import.objects.filter(pk__gt=undoing.record.pk, taken_back_at=None).iterator(10):
        if not keys.isdisjoint(change.key for change in Undoing.of(undoing.actor, later).changes):
            raise InputError('First take back the later import of "%(file)s".', file=str(later))


def _undo(undoing: Undoing) -> None:
    order = _in_order_of_need({change.model for change in undoing.changes})
    for change in sorted(undoing.changes, key=lambda change: order.index(change.model)):
        if change.before is not None:
            _restore(undoing.actor, change)
    added = [change.key for change in undoing.changes if change.before is None]
    for model, pks in by_model(sorted(added, key=lambda key: -order.index(key[0]))):
        named_by = [field.name for field in model._meta.fields if field.is_relation and not field.null]
        audit.remove_all(
            undoing.actor, list(model._base_manager.filter(pk__in=pks).select_related(*named_by))
        )


def _in_order_of_need(labels: set[str]) -> list[str]:
    """A model comes after those that it points to."""
    needs = {
        label: {
            f.related_model._meta.label_lower for f in apps.get_model(label)._meta.fields if f.related_model
        }
        - {label}
        for label in sorted(labels)
    }
    return list(TopologicalSorter(needs).static_order())


def _restore(actor: User, change: Change) -> None:
    model, before = apps.get_model(change.model), change.before or {}
    record = model._base_manager.filter(pk=change.pk).first() if change.after else model(pk=change.pk)
    if record is None:  # removed by hand since
        return
    for field in (field for field in model._meta.fields if field.attname in before):
        setattr(record, field.attname, field.to_python(before[field.attname]))
        other = field.related_model
        if (
            other
            and before[field.attname]
            and not other._base_manager.filter(pk=before[field.attname]).exists()
        ):
            raise IntegrityError
    audit.save(actor, record)
    for links in (links for links in model._meta.many_to_many if links.name in before):
        getattr(record, links.name).set(links.related_model._base_manager.filter(pk__in=before[links.name]))


def take_back_task(actor: User, _progress: Progress, pk: int, seen: str) -> Commit:
    def commit() -> Outcome:
        record = Import.objects.get(pk=pk)
        take_back(actor, record, seen)
        return Outcome(_("The import of %(file)s is taken back.") % {"file": record})

    return commit
