"""A measurement's factor under either kind of rule, and the sizes that one rule can take from another."""

from collections.abc import Iterable
from decimal import Decimal

from handicap.exact import trimmed
from handicap.messages import InputError, Message, say
from handicap.rule.formulas.model import FormulaRule, Working
from handicap.rule.formulas.working import work_out
from handicap.rule.tcf import Rating, rate, rating_warnings
from handicap.rule.version import Rule
from measurement.models import Measurement

PLAUSIBLE_FACTORS = Decimal("0.3"), Decimal(3)


def rated(measurement: Measurement, rule: Rule | FormulaRule) -> Rating | Working:
    if isinstance(rule, FormulaRule):
        working = work_out(rule, measurement.inputs)
        for factor in (working.tcf, *working.bands.values()):
            check_time_factor(factor)
        return working
    for name in ("length_m", "beam_m"):
        if getattr(measurement, name) is None:
            raise InputError("This must be above zero.", field=name)
    return rate(measurement.as_measured(), rule)


def check_time_factor(factor: Decimal) -> None:
    """A race multiplies by it, so a number of another kind would turn the results round."""
    lowest, highest = PLAUSIBLE_FACTORS
    if not lowest <= factor <= highest:
        raise InputError(
            "The rule gives %(factor)s, but a time factor lies between %(lowest)s and %(highest)s.",
            factor=factor,
            lowest=lowest,
            highest=highest,
        )


def warnings_of(rating: Rating | Working, rule: Rule | FormulaRule) -> tuple[Message, ...]:
    if isinstance(rating, Working):
        return tuple(say("%(cause)s", cause=text) for text in rating.warnings)
    assert isinstance(rule, Rule)
    return rating_warnings(rating, rule)


def as_inputs(rating: Rating, wanted: FormulaRule, rule: Rule) -> dict[str, str]:
    """Her sizes under Vreedenburgh's `rule`, for the inputs that have their columns' names."""
    boat = rating.boat
    numbers = {
        "length_m": boat.length_m,
        "beam_m": boat.beam_m,
        "sail_area_m2": rating.sail_area_m2,
        "propeller_diameter_m": boat.propeller_diameter_m,
        "propeller_factor": boat.propeller_factor,
    }
    words = {
        "type": (boat.type, rule.group_of(boat.type).name),
        "cabin": ("yes" if boat.cabin else "no",),
        "propeller": (boat.propeller.value,),
    }
    sizes = {}
    for each in wanted.inputs:
        if choice := next(filter(None, map(each.find_choice, words.get(each.name, ()))), None):
            sizes[each.name] = choice.name
        elif not each.choices and (number := numbers.get(each.name)) is not None:
            sizes[each.name] = f"{trimmed(number, 2):f}"
    return sizes


def known_sizes(
    measurements: Iterable[Measurement], own_rule_pk: int | None, wanted: FormulaRule, rule: Rule
) -> dict[str, str]:
    """From the first of a boat's measurements that is under the wanted rule, or else under Vreedenburgh's."""
    by_rule = {each.own_rule_id: each for each in reversed(list(measurements))}
    if own_rule_pk and own_rule_pk in by_rule:
        return dict(by_rule[own_rule_pk].inputs)
    try:
        return as_inputs(rate(by_rule[None].as_measured(), rule), wanted, rule) if None in by_rule else {}
    except InputError:  # her type has changed to one that has no TCF
        return {}
