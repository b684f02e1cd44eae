"""Set-up that many tests share: made once, and put back as rows for each later test."""

from copy import deepcopy
from functools import wraps

import pytest
from django.conf import settings
from django.db import connection

from handicap.club.models import AuditEntry
from measurement.models import RuleVersion


def _rows():
    with connection.cursor() as cursor:
        tables = (
            name for name in connection.introspection.table_names() if name.startswith(settings.OUR_APPS)
        )
        return {
            (table, row) for table in tables for row in cursor.execute(f"SELECT * FROM {table}").fetchall()
        }


def built_once(build):
    """In place of `pytest.fixture`, for one that takes `admin` and adds or changes records.

    The rows fit only where the ids before them are the same. PostgreSQL never gives an id again.
    """
    kept = {}

    @wraps(build)
    def fixture(admin, **others):
        if connection.vendor != "sqlite":
            return build(admin, **others)
        # The first version of the rule has no audit row, and a test with real transactions wipes it.
        rules = RuleVersion.objects.values_list("pk", flat=True)
        so_far = *AuditEntry.objects.values_list("pk", "model", "object_id"), *rules
        if so_far not in kept:
            before, made = _rows(), build(admin, **others)
            kept[so_far] = _rows() - before, admin, deepcopy(made, {id(admin): admin})
            return made
        rows, first_admin, made = kept[so_far]
        with connection.cursor() as cursor:
            for table, row in rows:
                cursor.execute(f"REPLACE INTO {table} VALUES ({', '.join(['%s'] * len(row))})", row)
        return deepcopy(made, {id(first_admin): admin})

    return pytest.fixture(fixture)
