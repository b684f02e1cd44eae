"""Putting a backup into the configured database."""

import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp

from django.conf import settings
from django.db import DatabaseError, OperationalError, connection

from handicap.club.backup.archive import DATABASE, unpack_backup
from handicap.club.backup.automatic import back_up_before, backup_folder
from handicap.club.backup.databases import holds_a_club, migrate, refuse_newer, replace_rows, sqlite_file
from handicap.club.models import Club
from handicap.messages import InputError


def restore_backup(path: Path, replace: bool) -> str:
    """The backup is checked and brought up to date on a copy, before anything else is touched."""
    _refuse_if_connected()
    with TemporaryDirectory(dir=settings.DATA_DIR) as folder:
        copy = Path(folder, DATABASE)
        unpack_backup(path, copy)
        with sqlite_file(copy) as restored:
            refuse_newer(restored)
            migrate(restored)
            club = Club.objects.using(restored.alias).get()
            kept = _make_room(replace, club)
            if connection.vendor == "sqlite":
                connection.close()
                with (
                    closing(sqlite3.connect(copy)) as source,
                    closing(sqlite3.connect(connection.settings_dict["NAME"])) as live,
                ):
                    live.execute("PRAGMA fullfsync=ON")
                    source.backup(live)
            else:
                refuse_newer(connection)
                migrate(connection)
                replace_rows(restored, connection)
    return f"{club.name} is restored." + (f" What was there is kept in {kept}" if kept else "")


def _refuse_if_connected() -> None:
    """A server on PostgreSQL may have another data folder, or another machine."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() "
                "AND application_name = current_setting('application_name') AND pid <> pg_backend_pid()"
            )
            if cursor.fetchone():
                raise InputError(
                    "A server or worker is running on this data. Stop it first. Nothing was changed."
                )


def _make_room(replace: bool, incoming: Club) -> Path | None:
    """Returns where the present data was put, if there is any."""
    occupied = InputError("There is data here already. Add --replace to put the backup in its place.")
    try:
        has_club = holds_a_club(connection)
        if incoming.is_demo and (
            connection.vendor != "sqlite" or (has_club and not Club.objects.filter(is_demo=True).exists())
        ):
            raise InputError("This is a backup of the demo, which cannot go into a real club’s database.")
        if has_club and not replace:
            raise occupied
        return back_up_before("restore") if has_club else None
    except (DatabaseError, sqlite3.DatabaseError) as error:
        # A database that is locked or out of reach is not a damaged one.
        if connection.vendor != "sqlite" or isinstance(error, OperationalError | sqlite3.OperationalError):
            raise
    if not replace:
        raise occupied
    connection.close()
    damaged, aside = (
        Path(connection.settings_dict["NAME"]),
        Path(mkdtemp(prefix="damaged-", dir=backup_folder())),
    )
    for part in damaged.parent.glob(f"{damaged.name}*"):
        part.rename(aside / part.name)
    return aside
