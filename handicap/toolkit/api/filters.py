"""Narrowing a list by the fields of its records."""

from typing import Any

from django import forms
from django.db import models
from django_filters import rest_framework as filters

from handicap.toolkit.api.fields import LARGEST_KEY


class KeyFilter(filters.NumberFilter):  # type: ignore[misc]
    """Unlike a choice of records, it does not tell whether a hidden record exists."""

    field_class = forms.IntegerField

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, min_value=0, max_value=LARGEST_KEY, **options)


class Filters(filters.FilterSet):  # type: ignore[misc]
    FILTER_DEFAULTS = filters.FilterSet.FILTER_DEFAULTS | {models.ForeignKey: {"filter_class": KeyFilter}}

    @classmethod
    def on(cls, model: type[models.Model], *names: str) -> type["Filters"]:
        meta = type("Meta", (), {"model": model, "fields": names})
        return type(f"{model.__name__}Filters", (cls,), {"Meta": meta})
