from datetime import UTC, date, datetime
from typing import Any

import msgspec
from django.apps import AppConfig
from django.apps import apps as all_apps
from django.db.models.signals import post_migrate

from handicap.rule.version import RULE_1963


class MeasurementConfig(AppConfig):
    name = "measurement"

    def ready(self) -> None:
        post_migrate.connect(add_first_rule, sender=self)


def add_first_rule(using: str, apps: Any = all_apps, **signal: Any) -> None:
    """A new database starts with the rule of 1963."""
    try:
        versions = apps.get_model("measurement", "RuleVersion").objects.using(using)
    except LookupError:  # migrated back to before the table
        return
    if not versions.exists():
        versions.create(
            name="Vreedenburgh 1963",
            effective_from=date(1963, 1, 1),
            adopted_at=datetime(1963, 1, 1, 12, tzinfo=UTC),
            parameters=msgspec.to_builtins(RULE_1963),
        )
