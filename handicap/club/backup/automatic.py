"""The backups that a server on SQLite makes by itself."""

import logging
import time
from datetime import UTC, datetime
from pathlib import Path
from threading import Thread

from django.conf import settings
from django.db import connection

from handicap.club.backup.archive import write_backup
from handicap.club.backup.databases import holds_a_club, needs_migrating
from handicap.toolkit.outages import is_of_the_disk

DAILY_KEPT = 30
LOOK_EVERY_S = 600

log = logging.getLogger(__name__)


def backup_folder() -> Path:
    folder = Path(settings.DATA_DIR, "backups")
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder


def automatic_backups() -> list[str]:
    """Newest first."""
    return [path.name for path in sorted(backup_folder().glob("*.zip"), reverse=True)]


def back_up_before(occasion: str) -> Path:
    path = backup_folder() / f"{datetime.now(UTC):%Y-%m-%d-%H%M%S}-before-{occasion}.zip"
    write_backup(path)
    return path


def back_up_before_migrating() -> None:
    if connection.vendor == "sqlite" and holds_a_club(connection) and needs_migrating(connection):
        back_up_before("upgrade")


def back_up_today() -> None:
    path = backup_folder() / f"{datetime.now(UTC):%Y-%m-%d}-daily.zip"
    if not path.exists() and holds_a_club(connection):
        write_backup(path)
        for old in sorted(backup_folder().glob("*-daily.zip"))[:-DAILY_KEPT]:
            old.unlink()


def start_daily_backups() -> None:
    def keep_backing_up() -> None:
        while True:
            try:
                back_up_today()
            except Exception as error:  # a full disk today must not end the backups for good
                log.error("The daily backup failed: %s", error, exc_info=not is_of_the_disk(error))
            connection.close()
            time.sleep(LOOK_EVERY_S)

    if connection.vendor == "sqlite":
        Thread(target=keep_backing_up, daemon=True).start()
