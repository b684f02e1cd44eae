"""Serializer fields that take no more than the pages do."""

import re
from dataclasses import fields, is_dataclass
from datetime import date, datetime
from typing import Any

import msgspec
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from handicap.messages import InputError
from handicap.scoring.clock import moment_on
from handicap.sheets.times import EARLIEST_YEAR, LATEST_YEAR
from handicap.toolkit.wording import translated

LARGEST_KEY = 2**63 - 1
HAS_A_TIME = re.compile(r"[\dW-]+[Tt ]\d")


def _check_year(value: date) -> None:
    if not EARLIEST_YEAR <= value.year <= LATEST_YEAR:
        raise serializers.ValidationError(_("Check the year."))


class DayField(serializers.DateField):
    default_validators = [_check_year]


class MomentField(serializers.DateTimeField):
    """To the second. Without an offset, a time is on the club's clock."""

    default_validators = [_check_year]

    def to_internal_value(self, value: Any) -> datetime:
        if isinstance(value, str) and not HAS_A_TIME.match(value.strip()):
            raise serializers.ValidationError(_("Give a date and a time, such as 2026-05-02T14:00:00."))
        return super().to_internal_value(value).replace(microsecond=0)

    def enforce_timezone(self, value: datetime) -> datetime:
        if value.tzinfo is None:
            _check_year(value)
            try:
                value = moment_on(
                    value.date(), value.time().replace(microsecond=0), timezone.get_current_timezone()
                )
            except InputError as error:
                raise serializers.ValidationError(translated(error.message)) from None
        return super().enforce_timezone(value)


class KeyField(serializers.PrimaryKeyRelatedField[Any]):
    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, int) or not 0 <= data <= LARGEST_KEY:
            self.fail("incorrect_type", data_type=type(data).__name__)
        return super().to_internal_value(data)


class RecordSerializer(serializers.ModelSerializer[Any]):
    """`Meta.fixed` lists the fields that can be given only when the record is made."""

    serializer_field_mapping = serializers.ModelSerializer.serializer_field_mapping | {
        models.DateField: DayField,
        models.DateTimeField: MomentField,
    }
    serializer_related_field = KeyField

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        for name in getattr(self.Meta, "fixed", ()) if self.instance else ():
            if attrs.get(name, getattr(self.instance, name)) != getattr(self.instance, name):
                raise serializers.ValidationError({name: [_("This cannot be changed.")]})
        return attrs

    def get_unique_together_validators(self) -> list[Any]:
        return []  # the operations check these, in the words of the pages


def stored_field(shape: Any, *others: Any, **options: Any) -> serializers.Field[Any, Any, Any, Any]:
    """JSON that must fit `shape`: one of the calculations' dataclasses, or a container of them.

    `others` are shapes in which it may also be read.
    """

    @extend_schema_field({"anyOf": list(map(_schema_of, (shape, *others)))} if others else _schema_of(shape))
    class StoredField(serializers.JSONField):
        def to_representation(self, value: Any) -> Any:
            return msgspec.to_builtins(value)

        def to_internal_value(self, data: Any) -> Any:
            if (
                is_dataclass(shape)
                and isinstance(data, dict)
                and (unknown := set(data) - {f.name for f in fields(shape)})
            ):
                raise serializers.ValidationError(
                    _("Unknown fields: %(names)s.") % {"names": ascii(sorted(unknown))}
                )
            try:
                return msgspec.json.decode(msgspec.json.encode(msgspec.convert(data, shape)))
            except (msgspec.MsgspecError, UnicodeError, OverflowError) as error:
                raise serializers.ValidationError(ascii(str(error))[1:-1]) from None

    return StoredField(**options)


def _schema_of(shape: Any) -> dict[str, Any]:
    """With its references filled in, because they would not resolve inside the OpenAPI document."""
    schema = msgspec.json.schema(shape)
    definitions = schema.pop("$defs", {})

    def filled(part: Any) -> Any:
        if isinstance(part, dict):
            own = {key: filled(value) for key, value in part.items() if key != "$ref"}
            return filled(definitions[part["$ref"].rpartition("/")[2]]) | own if "$ref" in part else own
        return [filled(value) for value in part] if isinstance(part, list) else part

    return dict(filled(schema))
