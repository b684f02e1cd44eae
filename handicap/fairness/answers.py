"""What a fit of the rule says. Reading a stored one needs no numpy."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from handicap.rule.formulas.model import Text
from handicap.rule.version import Rule


class Answer(StrEnum):
    FAVOURED = "favoured"
    PENALISED = "penalised"
    NOTHING_FOUND = "nothing found"
    CANNOT_TELL = "cannot tell"


@dataclass(frozen=True)
class Effect:
    """Seconds per hour, with a 90% interval."""

    answer: Answer
    seconds: int | None = None
    low: int | None = None
    high: int | None = None


@dataclass(frozen=True)
class Question:
    topic: str  # type, length, sail, open or propeller; under an own rule also choice, has or more
    group: str
    boats: int
    overall: Effect
    per_wind_force: Effect
    labels: tuple[Text, ...] = ()  # of an own rule's input, and of its choice


@dataclass(frozen=True)
class Coefficient:
    """`low` and `high` are what the results say without the pull to the present value; None if little."""

    name: str  # a field of Rule, or "t"
    group: str
    present: Decimal
    proposed: Decimal
    low: Decimal | None = None
    high: Decimal | None = None


@dataclass(frozen=True)
class RuleFit:
    boats: int
    heats: int
    finishes: int
    groups: int
    questions: tuple[Question, ...]
    coefficients: tuple[Coefficient, ...]
    reference_group: str
    proposed: Rule | None
    leads_s: dict[str, int]
