"""What an import would do, row by row, worked out without writing anything."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from hashlib import sha256
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from handicap.messages import InputError
from handicap.sheets.table import Row
from handicap.toolkit.wording import day, figure


class Verdict(models.TextChoices):
    REFUSED = "refused", _("Refused")
    CHANGED = "changed", _("Changed")
    ADDED = "added", _("New")
    SAME = "same", _("Unchanged")


@dataclass(frozen=True)
class Step:
    row: int | None
    label: str
    verdict: Verdict
    details: list[str] = field(default_factory=list)
    sheet: str = ""

    @classmethod
    def of(cls, row: Row, label: str, verdict: Verdict, details: list[str]) -> "Step":
        return cls(row.number, label, verdict, details, row.origin.sheet)


@dataclass(frozen=True)
class Plan:
    steps: list[Step]
    carry_out: Callable[[], object]

    @property
    def digest(self) -> str:
        return sha256(repr(self.steps).encode()).hexdigest()[:16]


def verdict_of(is_new: bool, details: list[str]) -> Verdict:
    return Verdict.ADDED if is_new else Verdict.CHANGED if details else Verdict.SAME


def assign(record: models.Model, values: dict[str, Any], columns: dict[str, str] | None = None) -> list[str]:
    """Sets the values that a row gives, checked as a form would. Returns what changed, in words."""
    changes = []
    for name, value in values.items():
        before = getattr(record, name)
        if value in (None, "") or value == before:
            continue
        model_field = record._meta.get_field(name)
        assert isinstance(model_field, models.Field)
        try:
            model_field.run_validators(value)
        except ValidationError as error:
            raise InputError(
                "%(cause)s", field=(columns or {}).get(name, name), cause=error.messages[0]
            ) from None
        setattr(record, name, value)
        if record.pk:
            changes.append(f"{capfirst(model_field.verbose_name)}: {_shown(before)} → {_shown(value)}")
    return changes


def _shown(value: object) -> str:
    if isinstance(value, Decimal):
        return figure(value, 0)
    return day(value) if isinstance(value, date) else "–" if value in (None, "") else str(value)
