"""Previewing and importing a table, as tasks."""

from django.http import QueryDict
from django.utils.translation import gettext as _

from handicap.club.imports.previews import find_importer, work_out
from handicap.club.imports.taking_back import recorded_import
from handicap.club.imports.uploads import (
    changed_since_preview,
    forget_preview,
    keep_preview,
    take_upload,
    waiting_upload,
)
from handicap.club.jobs.progress import Progress
from handicap.club.jobs.running import Commit, Outcome
from handicap.club.models import User
from handicap.club.saving import audit


def preview_table(
    actor: User, progress: Progress, name: str, keys: list[int], upload: str, query: str
) -> None:
    file = waiting_upload(actor, upload)
    preview, _plan = work_out(find_importer(actor, name, keys), file, QueryDict(query), progress)
    keep_preview(file, query, preview)


def import_table(
    actor: User, progress: Progress, name: str, keys: list[int], upload: str, query: str, seen: str
) -> Commit:
    """It plans before the transaction, which on SQLite holds up every other write."""
    file = waiting_upload(actor, upload)

    def planned() -> Commit:
        importer = find_importer(actor, name, keys)
        preview, plan = work_out(importer, file, QueryDict(query), progress)
        if plan is None or not preview.digest or preview.digest != seen:
            raise changed_since_preview()
        done = _("Imported. New: %(added)s. Changed: %(changed)s. Unchanged: %(same)s.") % preview.counts()

        def save() -> Outcome:
            with recorded_import(actor, file.name, importer.permission) as record:
                record.page = importer.back
                plan.carry_out()
            return Outcome(done)

        return save

    forget_preview(file)
    planned_at, save = audit.last_change(), planned()

    def commit() -> Outcome:
        take_upload(file)
        return (save if audit.last_change() == planned_at else planned())()

    return commit
