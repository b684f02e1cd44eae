"""What is wrong with a rule, whatever the boat."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import astuple
from decimal import Decimal
from difflib import get_close_matches

from handicap.messages import InputError, Message, say
from handicap.rule.formulas.arithmetic import FUNCTIONS, LARGEST, MOST_DECIMALS
from handicap.rule.formulas.model import BANDS, Caution, FormulaRule, Input, Sample, Step, Text
from handicap.rule.formulas.parsing import KEYWORDS, NAME, parse
from handicap.rule.formulas.working import check_names, in_row, read_input
from handicap.text import squeezed

Place = tuple[str, int]  # a field of FormulaRule, and the position in it

MOST_ROWS = {"inputs": 60, "steps": 100, "bands": len(BANDS), "warnings": 20, "samples": 50}
MOST_CHOICES, MOST_FACTOR_DECIMALS = 60, 6
LONGEST_NAME, LONGEST_UNIT, LONGEST_LABEL, LONGEST_DESCRIPTION = 40, 12, 200, 2000
# Columns that a fleet file or a finish sheet has for other things.
TAKEN_COLUMNS = (
    *("sail_number", "name", "sail_plan", "owner", "measured_on", "measured_by", "ignore", "helm", "race"),
    *("date", "start", "finish", "elapsed", "corrected", "time", "result", "place", "status", "notes"),
)


def check_formulas(rule: FormulaRule) -> None:
    """Refuses with the first fault, and where it is."""
    for (section, index), cause in faults_of(rule).items():
        row = getattr(rule, section)[index]
        raise in_row(section, str(index + 1) if section == "warnings" else row.name, cause)


def faults_of(rule: FormulaRule) -> dict[Place, Message]:
    """At most one for each row. A fault of the whole is raised."""
    _check_whole(rule)
    faults: dict[Place, Message] = {}

    @contextmanager
    def noted(section: str, index: int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            faults[section, index] = error.message

    known: dict[str, Text] = {}  # with their labels
    for index, each in enumerate(rule.inputs):
        with noted("inputs", index):
            _check_input(each, known)
        known[each.name] = each.label
    for index, step in enumerate(rule.steps):
        with noted("steps", index):
            _check_name(step, known)
            _check_formula(step.formula, known, [later.name for later in rule.steps[index:]])
        known[step.name] = step.label
    for index, band in enumerate(rule.bands):
        with noted("bands", index):
            _check_band(band.name, [earlier.name for earlier in rule.bands[:index]])
            _check_formula(band.formula, known)
    for index, caution in enumerate(rule.warnings):
        with noted("warnings", index):
            _check_caution(caution, known)
    for index, sample in enumerate(rule.samples):
        with noted("samples", index):
            _check_sample(sample, rule)
    return faults


def doubts_of(rule: FormulaRule) -> dict[Place, Message]:
    """What is allowed, but is likely a slip. For a rule without faults."""
    formulas = {
        **{("steps", index): parse(step.formula) for index, step in enumerate(rule.steps)},
        **{("bands", index): parse(band.formula) for index, band in enumerate(rule.bands)},
        **{("warnings", index): parse(caution.when) for index, caution in enumerate(rule.warnings)},
    }
    used = {rule.steps[-1].name, *(name for formula in formulas.values() for name in formula.names)}
    unused = {
        (section, index): say('No step uses "%(name)s".', name=row.name)
        for section in ("inputs", "steps")
        for index, row in enumerate(getattr(rule, section))
        if row.name not in used
    }
    fixed = {
        place: say(
            "This is the same for every boat. For a share of her factor, write %(last)s * 0.98.",
            last=rule.steps[-1].name,
        )
        for place, formula in formulas.items()
        if place[0] == "bands" and not formula.names
    }
    return (
        unused | fixed | {place: formula.doubts[0] for place, formula in formulas.items() if formula.doubts}
    )


def _check_whole(rule: FormulaRule) -> None:
    if not rule.steps:
        raise InputError("A rule needs at least one step. The last step is the factor.")
    for section, most in MOST_ROWS.items():
        if len(getattr(rule, section)) > most:
            raise InputError(
                'A rule has at most %(most)s rows under "%(section)s".', most=most, section=section
            )
    if not 0 <= rule.decimals <= MOST_FACTOR_DECIMALS:
        raise InputError("A factor has 0 to %(most)s decimals.", field="decimals", most=MOST_FACTOR_DECIMALS)
    _check_text(Text(rule.name), 60)
    _check_text(rule.description, LONGEST_DESCRIPTION)


def _check_text(text: Text, longest: int = LONGEST_LABEL) -> None:
    for written in astuple(text):
        if len(written) > longest:
            raise InputError(
                '"%(text)s…" is longer than %(most)s characters.', text=written[:20], most=longest
            )
        if "\0" in written:
            raise InputError("A text holds a character that cannot be stored.")


def _check_number(number: Decimal | None) -> None:
    if number is not None and not (
        number.is_finite()
        and number.copy_abs() < LARGEST
        and abs(int(number.as_tuple().exponent)) <= MOST_DECIMALS
    ):
        raise InputError("A number here has at most fifteen digits and twelve decimals.")


def _check_name(row: Input | Step, earlier: Collection[str]) -> None:
    if not (NAME.fullmatch(row.name) and squeezed(row.name)) or len(row.name) > LONGEST_NAME:
        raise InputError(
            "A name is one word of at most %(most)s letters, digits and _, such as length_m.",
            most=LONGEST_NAME,
        )
    if row.name in (*KEYWORDS, *FUNCTIONS, *earlier):
        raise InputError('The name "%(name)s" is taken. Choose another.', name=row.name)
    _check_text(row.label)


def _check_input(each: Input, earlier: Collection[str]) -> None:
    _check_name(each, earlier)
    if squeezed(each.name) in map(squeezed, (*earlier, *TAKEN_COLUMNS)):  # as headings are matched
        raise InputError('The name "%(name)s" is taken. Choose another.', name=each.name)
    _check_text(Text(each.unit), LONGEST_UNIT)
    for number in (each.min, each.max, *(choice.value for choice in each.choices)):
        _check_number(number)
    if each.min is not None and each.max is not None and each.min > each.max:
        raise InputError("The minimum is above the maximum.")
    names = [choice.name.casefold() for choice in each.choices]
    if len(names) > MOST_CHOICES or len(set(names)) < len(names) or not all(map(str.strip, names)):
        raise InputError("Give at most %(most)s choices, each with a name of its own.", most=MOST_CHOICES)
    for choice in each.choices:
        _check_text(Text(choice.name), LONGEST_NAME)
        _check_text(choice.label)
    if each.choices and (each.min, each.max) != (None, None):
        raise InputError("An input with choices has no minimum or maximum.")
    if each.default:
        read_input(each, each.default)


def _check_formula(text: str, known: Mapping[str, Text], later: Collection[str] = ()) -> None:
    for name in (name for name in parse(text).names if name not in known):
        if name in later:
            raise InputError(
                '"%(name)s" is not worked out yet. A step can only use those above it.', name=name
            )
        spellings = {
            word.casefold(): other for other, label in known.items() for word in (*astuple(label), other)
        }
        if close := get_close_matches(name.casefold(), spellings, 1):
            raise InputError(
                '"%(name)s" is not an input or an earlier step. Is "%(other)s" meant?',
                name=name[:LONGEST_NAME],
                other=spellings[close[0]],
            )
        raise InputError('"%(name)s" is not an input or an earlier step.', name=name[:LONGEST_NAME])


def _check_band(name: str, earlier: Collection[str] = ()) -> None:
    if name not in BANDS or name in earlier:
        raise InputError("The wind bands are light, medium and strong, each at most once.")


def _check_caution(caution: Caution, known: Mapping[str, Text]) -> None:
    _check_formula(caution.when, known)
    _check_text(caution.text)
    if not caution.text:
        raise InputError("Give the text of this warning.")


def _check_sample(sample: Sample, rule: FormulaRule) -> None:
    for text in (sample.name, *sample.inputs.values()):
        _check_text(Text(text))
    check_names(sample.inputs, rule.inputs)
    for band in sample.bands:
        _check_band(band)
    for number in (sample.factor, *sample.bands.values()):
        _check_number(number)
