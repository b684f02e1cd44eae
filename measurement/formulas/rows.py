"""A rule as the rows of text that its editor shows, and back.

The cells of a column share one field name, so that a script can add, move and remove rows without numbering.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import zip_longest
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from handicap.messages import InputError
from handicap.rule.formulas.faults import MOST_ROWS
from handicap.rule.formulas.model import BANDS, Caution, Choice, FormulaRule, Input, Named, Sample, Step, Text
from handicap.sheets.numbers import parse_number, shortened
from handicap.sheets.rule_inputs import parse_input
from measurement.common.working import BAND_NAMES

Cells = dict[str, str]


@dataclass(frozen=True)
class Column:
    name: str
    label: StrOrPromise
    kind: str = "text"  # or "code" for one line, "lines" for several, "fixed"
    is_folded: bool = False
    example: str = ""


_NAME = Column("name", _("Name in formulas"), "code")
_FORMULA = Column("formula", _("Formula"), "lines")
_LABELS = (
    Column("nl", _("Label in Dutch"), is_folded=True),
    Column("en", _("Label in English"), is_folded=True),
)
COLUMNS = {
    "inputs": (
        _NAME,
        Column("trial", _("Try it with"), "code"),
        *_LABELS,
        Column("unit", _("Unit"), is_folded=True),
        Column("default", _("If left empty"), "code", True),
        Column("min", _("At least"), "code", True),
        Column("max", _("At most"), "code", True),
        Column(
            "choices",
            _("Or choices, one per line: name = number | Dutch label | English label"),
            "lines",
            True,
            "rond = 1\nplat = 0.98",
        ),
    ),
    "steps": (_NAME, _FORMULA, *_LABELS),
    "bands": (Column("name", "", "fixed"), replace(_FORMULA, example="tcf * 0.98")),
    "warnings": (
        Column("when", _("Warn if"), "lines", example="length_m > 20"),
        Column("nl", _("Text in Dutch")),
        Column("en", _("Text in English")),
    ),
    "samples": (
        Column("name", _("Name")),
        Column("factor", _("Expected TCF"), "code"),
        Column("sizes", _("Her sizes"), "lines", example="length_m = 9; beam_m = 3.5"),
        *(Column(band, BAND_NAMES[band], "code", True) for band in BANDS),
    ),
}


@dataclass
class Row:
    section: str
    cells: Cells = field(default_factory=dict)
    outcome: str = ""
    tone: str = ""  # of a notice

    def __getitem__(self, column: str) -> str:
        return {each.name: self.cells.get(each.name, "") for each in COLUMNS[self.section]}[column]

    @property
    def is_blank(self) -> bool:
        return not any(
            self[column.name]
            for column in COLUMNS[self.section]
            if column.kind != "fixed" and column.name != "min"
        )

    def shown(self) -> list[tuple[Column, str]]:
        return [(column, self[column.name]) for column in COLUMNS[self.section]]

    def heading(self) -> StrOrPromise:
        return BAND_NAMES.get(self["name"], "") if self.section == "bands" else ""


Rows = dict[str, list[Row]]


def posted_rows(sent: QueryDict) -> Rows:
    rows = {}
    for section, columns in COLUMNS.items():
        typed = zip_longest(*(sent.getlist(f"{section}-{column.name}") for column in columns), fillvalue="")
        rows[section] = [
            Row(
                section,
                {c.name: text.replace("\r\n", "\n").strip() for c, text in zip(columns, line, strict=True)},
            )
            for line in list(typed)[: 2 * MOST_ROWS[section]]  # enough to be told that there are too many
        ]
    return rows


def rows_of(rule: FormulaRule) -> Rows:
    bands = {band.name: band.formula for band in rule.bands}
    cells: dict[str, list[Cells]] = {
        "inputs": list(map(_input_cells, rule.inputs)),
        "steps": [{**_named_cells(step), "formula": step.formula} for step in rule.steps],
        "bands": [{"name": name, "formula": bands.get(name, "")} for name in dict.fromkeys((*BANDS, *bands))],
        "warnings": [{"when": caution.when, **vars(caution.text)} for caution in rule.warnings],
        "samples": [
            {"name": s.name, "sizes": sizes_text(s.inputs), "factor": _written(s.factor)}
            | {band: _written(factor) for band, factor in s.bands.items()}
            for s in rule.samples
        ],
    }
    return {section: [Row(section, each) for each in own] for section, own in cells.items()}


def sizes_text(sizes: dict[str, str]) -> str:
    return "; ".join(f"{name} = {size}" for name, size in sizes.items())


def _written(number: Decimal | None) -> str:
    return "" if number is None else f"{number:f}"


def _named_cells(named: Named) -> Cells:
    return {"name": named.name, **vars(named.label)}


def _input_cells(each: Input) -> Cells:
    choices = (f"{c.name} = {c.value:f} | {c.label.nl} | {c.label.en}".rstrip(" |") for c in each.choices)
    limits = {"min": _written(each.min), "max": _written(each.max), "default": each.default}
    return {**_named_cells(each), **limits, "unit": each.unit, "choices": "\n".join(choices)}


def _text(row: Row) -> Text:
    return Text(row["en"], row["nl"])


def _pairs(text: str) -> list[tuple[str, str]]:
    pairs = [part.partition("=") for part in re.split(r"[;\n]|,(?= *[^\W\d]\w* *=)", text) if part.strip()]
    for name, sign, _value in pairs:
        if not sign:
            raise InputError('Write "%(text)s" as: name = value.', text=shortened(name.strip()))
    return [(name.strip(), value.strip()) for name, _sign, value in pairs]


def _choice(name: str, written: str) -> Choice:
    value, dutch, english, *_rest = (part.strip() for part in (*written.split("|"), "", ""))
    return Choice(name, parse_number(value), label=Text(english, dutch))


def _input(row: Row, _earlier: dict[str, Input]) -> Input:
    least, most = (parse_number(row[name]) if row[name] else None for name in ("min", "max"))
    choices = tuple(_choice(*pair) for pair in _pairs(row["choices"]))
    least = None if choices and least == 0 else least  # a new row starts with it
    wanted = Input(row["name"], row["unit"], least, most, "", choices, label=_text(row))
    return replace(wanted, default=parse_input(row["default"], wanted)) if row["default"] else wanted


def _step(row: Row, _inputs: dict[str, Input]) -> Step:
    return Step(row["name"], row["formula"], label=_text(row) if row.section == "steps" else Text())


def _caution(row: Row, _inputs: dict[str, Input]) -> Caution:
    return Caution(row["when"], _text(row))


def _sample(row: Row, inputs: dict[str, Input]) -> Sample:
    if not (row["name"] and row["factor"]):
        raise InputError("Give her name, and the TCF that you expect.")
    sizes = {
        name: parse_input(size, inputs[name]) if name in inputs else size
        for name, size in _pairs(row["sizes"])
        if size
    }
    bands = {band: parse_number(row[band]) for band in BANDS if row[band]}
    return Sample(row["name"], sizes, parse_number(row["factor"]), bands)


# Each takes a row, and the inputs by name.
READERS: dict[str, Callable[[Row, dict[str, Input]], Any]] = {
    "inputs": _input,
    "steps": _step,
    "bands": _step,
    "warnings": _caution,
    "samples": _sample,
}
