"""Faults that are nobody's mistake and that pass: a busy or absent database, a full disk."""

import errno
import shutil
import sqlite3
from threading import Event

from django.conf import settings
from django.db import InterfaceError, OperationalError, models
from django.utils.translation import gettext_lazy as _

LEAST_FREE_BYTES = 10 * 1024**2

disk_refused = Event()  # until /healthz has seen a write succeed


class Outage(models.TextChoices):
    BUSY = (
        "busy",
        _("Nothing was saved, because a large import or another long task is being stored. Try again soon."),
    )
    UNREACHABLE = (
        "unreachable",
        _(
            "The database cannot be reached. What was saved before is safe. Try again soon, "
            "and tell whoever hosts this site if it lasts."
        ),
    )
    DISK = (
        "disk",
        _(
            "Nothing was saved, because the server’s disk is full or cannot be written to. "
            "What was saved before is safe. Ask whoever hosts this site to make room."
        ),
    )


def outage_of(error: BaseException) -> Outage | None:
    if is_of_the_disk(error):
        disk_refused.set()
        return Outage.DISK
    if not isinstance(error, OperationalError | InterfaceError):
        return None
    state = _postgresql_state(error)
    if state == "55P03" or "database is locked" in str(error):
        return Outage.BUSY
    # Classes 08 and 57P: the connection broke, or the server is stopping or starting.
    is_cut_off = not state or state.startswith(("08", "57P", "25P03", "53300"))
    return Outage.UNREACHABLE if is_cut_off and not isinstance(error.__cause__, sqlite3.Error) else None


def disk_is_nearly_full() -> bool:
    return shutil.disk_usage(settings.DATA_DIR).free < LEAST_FREE_BYTES


def is_of_the_disk(error: BaseException) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    # The low byte is SQLite's primary result code. Without room it also fails to make its log files.
    code = getattr(error, "sqlite_errorcode", getattr(error.__cause__, "sqlite_errorcode", 0)) & 0xFF
    if code == sqlite3.SQLITE_CANTOPEN:
        return disk_is_nearly_full()
    return code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR) or _postgresql_state(error) == "53100"


def _postgresql_state(error: BaseException) -> str:
    return getattr(error.__cause__, "sqlstate", None) or ""
