"""Copying between databases, and telling which release a database belongs to."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import islice
from pathlib import Path
from uuid import uuid4

from django.apps import apps
from django.conf import settings
from django.core.management.color import no_style
from django.db import connections, models, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.sqlite3.base import DatabaseWrapper as SQLite
from django.db.migrations.executor import MigrationExecutor

from handicap.club.models import Club
from handicap.messages import InputError

# Logins, password links, and forms, files and mail that are on their way do not belong in a backup.
PASSING_TABLES = (
    *("django_session", "axes_accessattemptexpiration", "axes_accessattempt"),
    *("club_upload", "club_sentform", "club_passwordlink", "club_strangerswrite", "club_mail"),
)
BATCH, BATCH_OF_FILES = 2000, 5  # a file can be megabytes


@contextmanager
def sqlite_file(path: Path) -> Iterator[BaseDatabaseWrapper]:
    """A connection that only this thread knows."""
    alias = f"file-{uuid4().hex}"
    described = connections.configure_settings(
        {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": path}}
    )
    connections[alias] = opened = SQLite(described["default"], alias)
    try:
        yield opened
    finally:
        opened.close()
        del connections[alias]


def holds_a_club(database: BaseDatabaseWrapper) -> bool:
    has_table = Club._meta.db_table in database.introspection.table_names()
    return has_table and Club.objects.using(database.alias).exists()


def needs_migrating(database: BaseDatabaseWrapper) -> bool:
    executor = MigrationExecutor(database)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def migrate(database: BaseDatabaseWrapper) -> None:
    executor = MigrationExecutor(database)
    executor.migrate(executor.loader.graph.leaf_nodes())


def too_new() -> InputError:
    return InputError("This data is from a newer Voorgift. Install that version or a later one.")


def refuse_newer(database: BaseDatabaseWrapper) -> None:
    loader = MigrationExecutor(database).loader
    if any(
        key[0] in settings.OUR_APPS and key not in loader.disk_migrations for key in loader.applied_migrations
    ):
        raise too_new()


def refuse_unless_current(database: BaseDatabaseWrapper) -> None:
    refuse_newer(database)
    if needs_migrating(database):
        raise InputError("The database is not up to date. Start the server once first.")


def snapshot(source: BaseDatabaseWrapper, path: Path) -> None:
    """The data of one moment, as a SQLite file, while others go on writing."""
    if source.vendor == "sqlite":
        with (
            closing(sqlite3.connect(source.settings_dict["NAME"])) as live,
            closing(sqlite3.connect(path)) as copy,
        ):
            live.backup(copy)
            tables = {name for (name,) in copy.execute("SELECT name FROM sqlite_master")}
            deletions = "".join(f"DELETE FROM {table};" for table in PASSING_TABLES if table in tables)
            copy.executescript(f"PRAGMA journal_mode=DELETE; {deletions} VACUUM;")
        return
    refuse_unless_current(source)
    with sqlite_file(path) as target, transaction.atomic(source.alias):  # noqa: TID251
        source.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        migrate(target)
        replace_rows(source, target)


def replace_rows(source: BaseDatabaseWrapper, target: BaseDatabaseWrapper) -> None:
    """All or nothing. Both databases are up to date."""
    ours: list[type[models.Model]] = [
        model
        for app in settings.OUR_APPS
        for model in apps.get_app_config(app).get_models(include_auto_created=True)
    ]
    with transaction.atomic(target.alias), target.cursor() as cursor:  # noqa: TID251
        for table in dict.fromkeys((*PASSING_TABLES, *(model._meta.db_table for model in ours))):
            cursor.execute(f"DELETE FROM {target.ops.quote_name(table)}")
        for model in (model for model in ours if model._meta.db_table not in PASSING_TABLES):
            holds_files = any(isinstance(field, models.BinaryField) for field in model._meta.fields)
            size = BATCH_OF_FILES if holds_files else BATCH
            rows = model._base_manager.using(source.alias).order_by("pk").iterator(size)
            while batch := list(islice(rows, size)):
                model._base_manager.using(target.alias).bulk_create(batch)
        for statement in target.ops.sequence_reset_sql(no_style(), ours):
            cursor.execute(statement)
