"""Warnings and refusals as templates, so that a page can translate what a calculation says."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any


@dataclass(frozen=True)
class Message:
    template: str
    values: Mapping[str, Any]

    def __str__(self) -> str:
        return self.template % self.values


def say(template: str, **values: object) -> Message:
    return Message(template, values)


class InputError(ValueError):
    """Input that is refused. `field` names the form field or file column at fault, if one is."""

    def __init__(self, template: str, *, field: str = "", **values: object) -> None:
        self.message = Message(template, values)
        self.field = field
        super().__init__(str(self.message))


def check_within(value: int | Decimal, lowest: int, highest: int, field: str) -> None:
    number = Decimal(value)
    if not (number.is_finite() and lowest <= number <= highest and int(number.as_tuple().exponent) >= -6):
        raise InputError(
            "%(name)s must be from %(lowest)s to %(highest)s, with at most six decimals.",
            field=field,
            name=field,
            lowest=lowest,
            highest=highest,
        )
