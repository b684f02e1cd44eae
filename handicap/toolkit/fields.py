"""Form fields that take what people type, and forms that lay themselves out."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.forms.renderers import TemplatesSetting
from django_stubs_ext import StrOrPromise

from handicap.exact import trimmed
from handicap.messages import InputError
from handicap.sheets.numbers import parse_number
from handicap.sheets.times import EARLIEST_YEAR, LATEST_YEAR, parse_date
from handicap.toolkit.wording import figure, translated

TIME_INPUT = {"autocomplete": "off", "class": "figure", "spellcheck": "false", "autocapitalize": "characters"}

Sections = Sequence[tuple[StrOrPromise, Sequence[str]]]


class HouseRenderer(TemplatesSetting):
    form_template_name = "toolkit/forms/form.html"
    field_template_name = "toolkit/forms/field.html"


def as_validation_error(error: InputError) -> forms.ValidationError:
    return forms.ValidationError(translated(error.message))


class NumberField(forms.DecimalField):
    """Takes a decimal point or comma, whatever the language."""

    parse: Callable[[str], Decimal] = staticmethod(parse_number)

    def __init__(self, *, signed: bool = False, shown_decimals: int = 0, **options: Any) -> None:
        # A phone's decimal keypad has no minus sign.
        attrs = {"inputmode": "text" if signed else "decimal", "autocomplete": "off", "class": "figure"}
        super().__init__(widget=forms.TextInput(attrs), **options)
        self.shown_decimals = shown_decimals

    def to_python(self, value: Any) -> Any:
        if value in self.empty_values or not str(value).strip():
            return None
        try:
            number = self.parse(str(value))
        except InputError as error:
            raise as_validation_error(error) from None
        return trimmed(number, min(self.shown_decimals, self.decimal_places or 0))

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, Decimal):
            return figure(value, self.shown_decimals).replace("−", "-")
        return value


class DayField(forms.DateField):
    default_validators = [
        MinValueValidator(date(EARLIEST_YEAR, 1, 1)),
        MaxValueValidator(date(LATEST_YEAR, 1, 1)),
    ]

    def __init__(self, **options: Any) -> None:
        super().__init__(widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d"), **options)

    def to_python(self, value: Any) -> date | None:
        if not isinstance(value, str) or not value.strip():
            return super().to_python(value or None)
        try:
            return parse_date(value)
        except InputError as error:
            raise as_validation_error(error) from None


def house_field(field: "models.Field[Any, Any]", **options: Any) -> forms.Field | None:
    """For a ModelForm's `formfield_callback`."""
    if isinstance(field, models.DecimalField):
        options["form_class"] = NumberField
    elif isinstance(field, models.DateField):
        options["form_class"] = DayField
    elif isinstance(field, models.TextField):
        options["widget"] = forms.Textarea({"rows": 3})
    return field.formfield(**options)


class Sectioned(forms.BaseForm):
    """Shows its fields under the headings of `sections`."""

    sections: Sections = ()

    def shown_sections(self) -> Iterator[tuple[StrOrPromise, list[forms.BoundField]]]:
        for heading, names in self.sections:
            if fields := [self[name] for name in names if name in self.fields]:
                yield heading, fields


def comma_separated(text: str) -> list[str]:
    return [part.strip() for part in re.split("[,;]", text) if part.strip()]
