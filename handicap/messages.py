"""Warnings and refusals as templates, so that a page can translate what a calculation says."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Message:
    template: str
    values: Mapping[str, object]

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
