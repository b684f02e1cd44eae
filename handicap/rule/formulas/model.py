"""A rule and a boat's working under it.

Versions and certificates store these classes as JSON: a new field needs a default, and none may be renamed.
"""

from dataclasses import dataclass, field
from decimal import Decimal

from handicap.messages import InputError
from handicap.rule.types import kind_of
from handicap.text import ANSWERS, InLanguages, squeezed

BANDS = ("light", "medium", "strong")


@dataclass(frozen=True)
class Text(InLanguages):
    en: str = ""
    nl: str = ""

    def in_language(self, language: str) -> str:
        return (self.nl if language == "nl" else self.en) or self.en or self.nl

    def __bool__(self) -> bool:
        return bool(self.en or self.nl)


@dataclass(frozen=True)
class Named:
    name: str
    label: Text = field(default=Text(), kw_only=True)

    @property
    def title(self) -> Text:
        return self.label or Text(self.name)


@dataclass(frozen=True)
class Choice(Named):
    value: Decimal


def _as_answer(written: str) -> str:
    return str(ANSWERS.get(squeezed(written), ""))


@dataclass(frozen=True)
class Input(Named):
    """A number, or one of `choices`. `default` is written like a value that is given."""

    unit: str = ""
    min: Decimal | None = None
    max: Decimal | None = None
    default: str = ""
    choices: tuple[Choice, ...] = ()

    def find_choice(self, written: str) -> Choice | None:
        """As written; else whatever its case and accents; else a yes, a no or a type in other words."""
        if exact := next((choice for choice in self.choices if choice.name == written), None):
            return exact
        for spelling in (str.casefold, squeezed, _as_answer, kind_of):
            by_name = [choice for choice in self.choices if spelling(choice.name) == spelling(written)]
            by_label = [
                c for c in self.choices if spelling(written) in map(spelling, (c.label.en, c.label.nl))
            ]
            if spelling(written) and len(found := by_name or by_label) == 1:
                return found[0]
        return None

    def chosen(self, written: str) -> Choice:
        if (choice := self.find_choice(written)) is None:
            known = ", ".join(choice.name for choice in self.choices)
            raise InputError(
                '"%(text)s" is not one of: %(known)s.', field=self.name, text=written[:40], known=known
            )
        return choice


@dataclass(frozen=True)
class Step(Named):
    formula: str


@dataclass(frozen=True)
class Caution:
    when: str  # a formula
    text: Text


@dataclass(frozen=True)
class Sample:
    name: str
    inputs: dict[str, str]
    factor: Decimal
    bands: dict[str, Decimal] = field(default_factory=dict)


@dataclass(frozen=True)
class FormulaRule:
    name: str
    inputs: tuple[Input, ...]
    steps: tuple[Step, ...]
    decimals: int = 3
    bands: tuple[Step, ...] = ()  # named as in BANDS
    warnings: tuple[Caution, ...] = ()
    samples: tuple[Sample, ...] = ()
    description: Text = Text()
    current: bool = False  # whether section 17's correction for running water applies

    @property
    def needed(self) -> list[str]:
        """The inputs that have no default."""
        return [each.name for each in self.inputs if not each.default]


@dataclass(frozen=True)
class Working:
    """A factor with all that led to it. `steps` are rounded for show only."""

    inputs: dict[str, str]  # a number or the name of a choice, with defaults filled in
    steps: dict[str, Decimal]
    tcf: Decimal
    bands: dict[str, Decimal] = field(default_factory=dict)
    warnings: tuple[Text, ...] = ()

    def in_band(self, band: str) -> Decimal:
        return self.bands.get(band, self.tcf)
