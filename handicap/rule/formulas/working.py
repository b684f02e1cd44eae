"""Working a rule out for a boat."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal

from handicap.exact import round_half_up, trimmed
from handicap.messages import InputError, Message, say
from handicap.rule.formulas.arithmetic import MOST_DECIMALS, settled
from handicap.rule.formulas.model import FormulaRule, Input, Sample, Working
from handicap.rule.formulas.parsing import Values, parse

Sizes = Mapping[str, str]  # by input: a number with a point, or a choice. Others are passed over.

EXTRA_SHOWN_DECIMALS = 3
_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,15}(\.[0-9]{1,30})?")


def work_out(rule: FormulaRule, sizes: Sizes) -> Working:
    """For a rule without faults."""
    given = {each.name: read_input(each, sizes.get(each.name, "")) for each in rule.inputs}
    values = {name: value for name, (_text, value) in given.items()}
    for step in rule.steps:
        with naming("steps", step.name):
            values[step.name] = parse(step.formula).value(values)
    with naming("steps", last := rule.steps[-1].name):
        tcf = factor_of(values[last], rule)
    bands = {}
    for band in rule.bands:
        with naming("steps", band.name):
            bands[band.name] = factor_of(parse(band.formula).value(values), rule)
    warnings = []
    for number, caution in enumerate(rule.warnings, 1):
        with naming("warnings", str(number)):
            warnings += [caution.text] if holds(caution.when, values) else []
    return Working(
        {name: text for name, (text, _value) in given.items()},
        {step.name: shown(values[step.name], rule) for step in rule.steps},
        tcf,
        bands,
        tuple(warnings),
    )


@contextmanager
def naming(section: str, name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise in_row(section, name, error.message) from None


def in_row(section: str, name: str, cause: Message) -> InputError:
    """`section` is a field of FormulaRule."""
    where = {
        "inputs": say('Input "%(name)s"', name=name[:40]),
        "warnings": say("Warning %(name)s", name=name),
        "samples": say('Sample boat "%(name)s"', name=name[:40]),
    }.get(section, say('Step "%(name)s"', name=name[:40]))
    return InputError("%(where)s: %(cause)s", where=where, cause=cause)


def holds(test: str, values: Values) -> bool:
    return bool(settled(parse(test).value(values)))


def read_input(wanted: Input, written: str) -> tuple[str, Decimal]:
    """As a certificate states it, and as the steps take it."""
    if not (written := written or wanted.default):
        raise InputError("%(input)s is not given.", field=wanted.name, input=wanted.title)
    if wanted.choices:
        choice = wanted.chosen(written)
        return choice.name, choice.value
    if not _PLAIN_NUMBER.fullmatch(written):
        raise InputError('"%(text)s" is not a number.', field=wanted.name, text=written[:40])
    value = Decimal(written)
    # A default of 0 may stand for "she has none" beside a minimum for those that do.
    if not wanted.default or value != Decimal(wanted.default):
        _check_limits(wanted, value)
    return written, value


def check_names(given: Iterable[str], inputs: Iterable[Input], field: str = "") -> None:
    for name in set(given) - {each.name for each in inputs}:
        raise InputError('"%(name)s" is not an input.', field=field, name=name[:40])


def _check_limits(wanted: Input, value: Decimal) -> None:
    values = {"input": wanted.title, "value": value}
    if wanted.min is not None and value < wanted.min:
        raise InputError(
            "%(input)s is %(value)s, but the rule takes at least %(limit)s. "
            "Check the unit and the decimal sign.",
            field=wanted.name,
            limit=wanted.min,
            **values,
        )
    if wanted.max is not None and value > wanted.max:
        raise InputError(
            "%(input)s is %(value)s, but the rule takes at most %(limit)s. "
            "Check the unit and the decimal sign.",
            field=wanted.name,
            limit=wanted.max,
            **values,
        )


def factor_of(value: Decimal, rule: FormulaRule) -> Decimal:
    factor = round_half_up(settled(value), rule.decimals)
    if factor <= 0:
        raise InputError("This gives %(factor)s, but a factor must be above zero.", factor=factor)
    return factor


def shown(value: Decimal, rule: FormulaRule) -> Decimal:
    """With enough decimals that whoever rounds it arrives at the same factor."""
    exact = settled(value)
    for places in range(rule.decimals + EXTRA_SHOWN_DECIMALS, MOST_DECIMALS + 1):
        short = round_half_up(exact, places)
        if round_half_up(short, rule.decimals) == round_half_up(exact, rule.decimals):
            break
    return trimmed(short)


def sample_fault(rule: FormulaRule, sample: Sample) -> Message | None:
    try:
        working = work_out(rule, sample.inputs)
    except InputError as error:
        return error.message
    pairs = [(sample.factor, working.tcf)]
    pairs += [(expected, working.in_band(band)) for band, expected in sample.bands.items()]
    for expected, found in pairs:
        if expected != found:
            return say(
                "%(expected)s is expected, but the rule gives %(found)s.", expected=expected, found=found
            )
    return None


def check_samples(rule: FormulaRule) -> None:
    for sample in rule.samples:
        if fault := sample_fault(rule, sample):
            raise in_row("samples", sample.name, fault)
