"""A rule as a TOML file."""

import codecs
import re
import tomllib
from decimal import Decimal
from functools import cache
from importlib.resources import files
from typing import Any, TypeVar

import tomli_w

from handicap.messages import InputError
from handicap.rule.formulas.faults import check_formulas
from handicap.rule.formulas.model import BANDS, Caution, Choice, FormulaRule, Input, Sample, Step, Text
from handicap.rule.formulas.working import naming

Table = dict[str, Any]
Kind = TypeVar("Kind")

MOST_BYTES = 200_000
MOST_DOTS = 400  # in a key: the memory that reading it takes grows with their square
SHIPPED = ("oga", "before-1963", "variant-1963")


@cache
def shipped_rule(name: str) -> FormulaRule:
    return read_rule(files(__package__).joinpath("shipped", f"{name}.toml").read_bytes())


def read_rule(content: bytes) -> FormulaRule:
    rule = read_unchecked(content)
    check_formulas(rule)
    return rule


def read_unchecked(content: bytes) -> FormulaRule:
    """Only its shape is checked, so that an editor can show the faults beside the steps."""
    top = _table(_document(content), "name", "decimals", "description", "current", *_SECTIONS)
    sections: dict[str, Any] = {}
    for section, read_row in _SECTIONS.items():
        rows = []
        for name, row in _rows(top, section):
            with naming(section, name):
                rows.append(read_row(name, row))
        sections[section] = tuple(rows)
    return FormulaRule(
        name=_value(top, "name", str, ""),
        decimals=_value(top, "decimals", int, 3),
        current=_value(top, "current", bool, False),
        description=_text(top, "description"),
        **sections,
    )


def _document(content: bytes) -> Table:
    if len(content) > MOST_BYTES:
        raise InputError("A rule's file is at most %(most)s kB.", most=MOST_BYTES // 1000)
    try:
        text = content.decode(
            "utf-16" if content[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig"
        )
    except UnicodeDecodeError:  # Notepad's "ANSI"
        text = content.decode("cp1252", "replace")
    text = re.sub(r"\r\n?", "\n", text).replace("\N{NO-BREAK SPACE}", " ").rstrip("\x1a")
    if any(line.partition("=")[0].count(".") > MOST_DOTS for line in re.split("[\n,{]", text)):
        raise InputError("This is not a rule's file in TOML.")
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        if line := re.search(r"at line (\d+)", str(error)):
            raise InputError(
                "Line %(line)s is not TOML, or repeats a name. Decimals take a point, and a text stands in "
                "quotes: %(text)s",
                line=line[1],
                text="".join(filter(str.isprintable, text.split("\n")[int(line[1]) - 1]))[:80],
            ) from None
        raise InputError("This is not a rule's file in TOML.") from None


def _rows(top: Table, section: str) -> list[tuple[str, Any]]:
    if section in ("warnings", "samples"):
        return [(str(number), row) for number, row in enumerate(_value(top, section, list, []), 1)]
    return list(_value(top, section, dict, {}).items())


def _table(found: object, *keys: str) -> Table:
    """A misspelt key must not pass for one that was left out."""
    known = ", ".join(keys)
    if not isinstance(found, dict):
        raise InputError("This must be a table, with any of: %(known)s.", known=known)
    for key in (key for key in found if key not in keys):
        raise InputError('"%(key)s" has no meaning here. There are: %(known)s.', key=key[:40], known=known)
    return found


def _value(table: Table, key: str, kind: type[Kind], usual: Kind) -> Kind:
    value = table.get(key, usual)
    if type(value) is not kind:
        raise _of_the_wrong_kind(key)
    return value


def _of_the_wrong_kind(key: str) -> InputError:
    return InputError(
        '"%(key)s" is missing or of the wrong kind. Only a text stands in quotes.', key=key[:40]
    )


def _number(table: Table, key: str) -> Decimal:
    value = table.get(key)
    if isinstance(value, bool) or not isinstance(value, int | Decimal):
        raise _of_the_wrong_kind(key)
    if not (number := Decimal(value)).is_finite() or abs(number.adjusted()) > 30:
        raise InputError("A number here has at most fifteen digits and twelve decimals.")
    return number


def _written(table: Table, key: str) -> str:
    """A number or a text."""
    return table[key].strip() if isinstance(table.get(key), str) else f"{_number(table, key):f}"


def _text(table: Table, key: str) -> Text:
    """Languages other than ours are passed over."""
    if not isinstance(found := table.get(key, ""), dict):
        return Text(*[_value(table, key, str, "")] * 2)
    return Text(_value(found, "en", str, ""), _value(found, "nl", str, ""))


def _input(name: str, row: object) -> Input:
    table = _table(row, "label", "unit", "min", "max", "default", "choices")
    choices = _value(table, "choices", dict, {})
    if "choices" in table and not choices:
        raise _of_the_wrong_kind("choices")
    return Input(
        name,
        _value(table, "unit", str, ""),
        _number(table, "min") if "min" in table else None,
        _number(table, "max") if "max" in table else None,
        _written(table, "default") if "default" in table else "",
        tuple(_choice(key, choices) for key in choices),
        label=_text(table, "label"),
    )


def _choice(name: str, choices: Table) -> Choice:
    if not isinstance(choices[name], dict):
        return Choice(name, _number(choices, name))
    table = _table(choices[name], "value", "label")
    return Choice(name, _number(table, "value"), label=_text(table, "label"))


def _step(name: str, row: object) -> Step:
    table = _table(row if isinstance(row, dict) else {"formula": row}, "formula", "label")
    return Step(name, _written(table, "formula"), label=_text(table, "label"))


def _caution(_number: str, row: object) -> Caution:
    table = _table(row, "when", "text")
    return Caution(_written(table, "when"), _text(table, "text"))


def _sample(number: str, row: object) -> Sample:
    table = _table(row, "name", "inputs", "factor", *BANDS)
    inputs = _value(table, "inputs", dict, {})
    return Sample(
        _value(table, "name", str, number),
        {name: _written(inputs, name) for name in inputs},
        _number(table, "factor"),
        {band: _number(table, band) for band in BANDS if band in table},
    )


_SECTIONS = {"inputs": _input, "steps": _step, "bands": _step, "warnings": _caution, "samples": _sample}


def written_rule(rule: FormulaRule) -> str:
    """`read_rule` gives the same rule back."""
    chosen = {each.name for each in rule.inputs if each.choices}

    def size(name: str, written: str) -> str | Decimal:
        return Decimal(written) if name not in chosen and re.fullmatch(r"-?\d+(\.\d+)?", written) else written

    def entry(each: Input) -> Table:
        labelled = any(choice.label for choice in each.choices)
        choices = {
            c.name: {"value": c.value, "label": c.label} if labelled else c.value for c in each.choices
        }
        limits = {
            "unit": each.unit,
            "min": each.min,
            "max": each.max,
            "default": size(each.name, each.default),
        }
        return {"label": each.title, **limits, "choices": choices}

    # All steps get one shape, as do all choices: the writer would put plain values before tables.
    is_labelled = any(step.label for step in rule.steps)
    document = {
        "name": rule.name,
        "decimals": rule.decimals,
        "current": rule.current,
        "description": rule.description,
        "inputs": {each.name: entry(each) for each in rule.inputs},
        "steps": {
            s.name: {"formula": s.formula, "label": s.label} if is_labelled else s.formula for s in rule.steps
        },
        "bands": {band.name: band.formula for band in rule.bands},
        "warnings": [{"when": caution.when, "text": caution.text} for caution in rule.warnings],
        "samples": [
            {
                "name": s.name,
                "factor": s.factor,
                **s.bands,
                "inputs": {n: size(n, v) for n, v in s.inputs.items()},
            }
            for s in rule.samples
        ],
    }
    return tomli_w.dumps(_plain(document))


def _plain(value: Any) -> Any:
    """Without what is empty, and with a text once if it is the same in both languages."""
    if isinstance(value, Text):
        return value.en if value.en == value.nl else _plain(vars(value))
    if isinstance(value, dict):
        return {key: part for key in value if (part := _plain(value[key])) not in (None, "", {}, [])}
    if isinstance(value, Decimal):
        return Decimal(written) if "." in (written := f"{value:f}") else int(value)
    return list(map(_plain, value)) if isinstance(value, list) else value
