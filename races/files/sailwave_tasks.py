"""Previewing and importing a Sailwave series, as tasks."""

from dataclasses import dataclass

import msgspec
from django.db import transaction
from django.urls import reverse

from handicap.club.files.uploads import keep_preview, take_upload, waiting_upload
from handicap.club.jobs.progress import Progress, unwatched
from handicap.club.jobs.running import Commit, Outcome
from handicap.club.models import Upload, User
from handicap.club.wording import translated
from handicap.messages import InputError
from handicap.sheets.problems import Problem, SheetError
from races.files.sailwave_import import Report, import_sailwave


@dataclass(frozen=True)
class Trial:
    name: str = ""
    report: Report | None = None
    problems: tuple[Problem, ...] = ()


def try_series(actor: User, upload: Upload, progress: Progress = unwatched) -> Trial:
    """The real import, rolled back."""
    try:
        with transaction.atomic():
            event = import_sailwave(actor, bytes(upload.content), progress)
            transaction.set_rollback(True)
    except SheetError as error:
        return Trial(problems=error.problems)
    except InputError as error:
        return Trial(problems=(Problem(error.message),))
    return Trial(event.name, msgspec.convert(event.import_report, Report))


def preview_series(actor: User, progress: Progress, upload: str) -> None:
    file = waiting_upload(actor, upload)
    keep_preview(file, "", try_series(actor, file, progress))


def import_series(actor: User, progress: Progress, upload: str) -> Commit:
    file = waiting_upload(actor, upload)

    def commit() -> Outcome:
        take_upload(file)
        try:
            event = import_sailwave(actor, bytes(file.content), progress)
        except SheetError as error:
            raise InputError("%(cause)s", cause=translated(error.problems[0].message)) from None
        return Outcome(next_url=reverse("event-manage", args=[event.pk]))

    return commit
