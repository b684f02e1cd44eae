"""Previewing and importing a Sailwave series, as tasks.

`into` is the id of the event to update, NEW for a new event, or empty for the one that the file seems to be.
"""

from dataclasses import dataclass, field
from hashlib import sha256

import msgspec
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.club.imports.plans import Step
from handicap.club.imports.taking_back import recorded_import
from handicap.club.imports.uploads import (
    changed_since_preview,
    forget_preview,
    keep_preview,
    take_upload,
    waiting_upload,
)
from handicap.club.jobs.progress import Progress, unwatched
from handicap.club.jobs.running import Commit, Outcome
from handicap.club.models import Upload, User
from handicap.club.permissions import Permission
from handicap.messages import InputError
from handicap.sheets.problems import Problem, SheetError
from handicap.sheets.sailwave.records import read_records
from handicap.toolkit.wording import translated
from handicap.toolkit.writing import writing
from races.imports.sailwave.report import Report
from races.imports.sailwave.series import earlier_save_of, from_sailwave, import_sailwave, imported_from
from races.models import Event

NEW = "new"


@dataclass(frozen=True)
class Trial:
    name: str = ""
    report: Report | None = None
    problems: tuple[Problem, ...] = ()
    into: str = NEW
    changes: list[Step] = field(default_factory=list)  # of an update
    is_other_series: bool = False

    @property
    def digest(self) -> str:
        return _digest(self.into, self.changes)


def _digest(into: str, changes: list[Step]) -> str:
    return sha256(msgspec.json.encode([into, changes if into != NEW else []])).hexdigest()[:16]


def _target(content: bytes, into: str) -> Event | None:
    if not into:
        return imported_from(content) or earlier_save_of(read_records(content))
    if into == NEW:
        return None
    event = from_sailwave().filter(pk=into if into.isdecimal() and len(into) < 10 else 0).first()
    if event is None:
        raise InputError("The event was removed meanwhile.")
    return event


def try_series(actor: User, upload: Upload, into: str, progress: Progress = unwatched) -> Trial:
    """The real import, rolled back."""
    try:
        event = _target(bytes(upload.content), into)
        into = str(event.pk) if event else NEW
        with writing():
            work = import_sailwave(actor, bytes(upload.content), progress, event)
            transaction.set_rollback(True)
    except SheetError as error:
        return Trial(problems=error.problems, into=into)
    except InputError as error:
        return Trial(problems=(Problem(error.message),), into=into)
    report = msgspec.convert(work.event.import_report | {"as_saved": {}}, Report)
    return Trial(work.event.name, report, (), into, work.changes if event else [], work.is_other_series)


def preview_series(actor: User, progress: Progress, upload: str, into: str = "") -> None:
    file = waiting_upload(actor, upload)
    keep_preview(file, into, try_series(actor, file, into, progress))


def import_series(actor: User, progress: Progress, upload: str, into: str = NEW, seen: str = "") -> Commit:
    file = waiting_upload(actor, upload)
    forget_preview(file)

    def commit() -> Outcome:
        take_upload(file)
        content = bytes(file.content)
        if known := imported_from(content):
            return Outcome(next_url=reverse("event-manage", args=[known.pk]))
        try:
            event = _target(content, into)
            with recorded_import(actor, file.name, Permission.RUN_RACES) as record:
                work = import_sailwave(actor, content, progress, event)
                record.page = reverse("event-manage", args=[work.event.pk])
                record.page_without = "" if event else reverse("calendar")
        except SheetError as error:
            raise InputError("%(cause)s", cause=translated(error.problems[0].message)) from None
        if event and seen != _digest(str(event.pk), work.changes):
            raise changed_since_preview()
        return Outcome(_("The event is brought up to date.") if event else "", record.page)

    return commit
