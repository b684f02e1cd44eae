"""Sizes that an own rule allows, but that look like a slip beside her own or the other boats'."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from statistics import median_low

from handicap.messages import Message, say
from handicap.rule.formulas.model import FormulaRule
from measurement.models import Measurement

COMPARED_WITH = 200
TIMES_BEYOND = 5  # a slipped decimal sign is ten


class UsualSizes:
    """Those of the rule's samples and of its latest measurements."""

    def __init__(
        self, rule: FormulaRule, own_rule_pk: int | None, apart_from_boat: int | None = None
    ) -> None:
        others = Measurement.objects.filter(own_rule=own_rule_pk, is_mistake=False).exclude(
            boat=apart_from_boat
        )
        self._numbers = [each for each in rule.inputs if not each.choices]
        self._seen: dict[str, list[Decimal]] = defaultdict(list)
        for sizes in (
            *(s.inputs for s in rule.samples),
            *others.values_list("inputs", flat=True)[:COMPARED_WITH],
        ):
            for each in self._numbers:
                with suppress(KeyError, ArithmeticError):
                    self._seen[each.name] += [size] if (size := Decimal(sizes[each.name])) > 0 else []

    def doubts(self, sizes: dict[str, str]) -> Iterator[Message]:
        for each in (each for each in self._numbers if each.name in sizes):
            size, seen = Decimal(sizes[each.name]), self._seen[each.name]
            if size < 0 and each.min is None:
                yield say("%(input)s is below zero.", input=each.title)
            elif size > 0 and seen and not min(seen) / TIMES_BEYOND <= size <= max(seen) * TIMES_BEYOND:
                yield say(
                    "%(input)s is %(size)s, where other boats have about %(usual)s. "
                    "Check the unit and the decimal sign.",
                    input=each.title,
                    size=size,
                    usual=median_low(seen),
                )


def jumps(rule: FormulaRule, sizes: dict[str, str], earlier: dict[str, str]) -> Iterator[Message]:
    for each in (each for each in rule.inputs if not each.choices):
        with suppress(KeyError, ArithmeticError):
            size, before = Decimal(sizes[each.name]), Decimal(earlier[each.name])
            if size > 0 and before > 0 and not before / TIMES_BEYOND <= size <= before * TIMES_BEYOND:
                yield say(
                    "%(input)s is %(size)s, where another measurement of hers has %(before)s. "
                    "Check the unit and the decimal sign.",
                    input=each.title,
                    size=size,
                    before=before,
                )
