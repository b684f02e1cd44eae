"""The editor's rows read as a rule, with beside each its fault or what it comes to for one boat."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from handicap.messages import InputError, Message
from handicap.rule.formulas.faults import doubts_of, faults_of
from handicap.rule.formulas.model import FormulaRule, Input, Step
from handicap.rule.formulas.parsing import parse
from handicap.rule.formulas.working import factor_of, holds, read_input, sample_fault, shown
from handicap.sheets.rule_inputs import parse_input
from handicap.toolkit.wording import figure, own_words, translated
from measurement.common.rating import check_time_factor
from measurement.common.working import size_text
from measurement.formulas.rows import READERS, Row, Rows


class Trial:
    """`head` has all of the rule but its rows. `sizes_for` gives those of the boat that is tried."""

    def __init__(
        self, head: FormulaRule, rows: Rows, sizes_for: Callable[[FormulaRule], dict[str, str]]
    ) -> None:
        self.rows, self.faulty, self.refusal = rows, list[Row](), ""
        self.sizes: dict[str, str] = {}
        self.tcf: Decimal | None = None
        self._values: dict[str, Decimal] = {}
        self._read: dict[str, list[tuple[Row, Any]]] = {section: [] for section in rows}
        self.rule = replace(head, **self._sections())
        try:
            faults = faults_of(self.rule)
        except InputError as error:
            self.refusal = translated(error.message)
            return
        for (section, index), fault in faults.items():
            self._note_fault(self._read[section][index][0], fault)
        self._work_out(sizes_for(self.rule))
        for (section, index), doubt in ({} if self.faulty else doubts_of(self.rule)).items():
            row = self._read[section][index][0]
            row.outcome, row.tone = f"{row.outcome} · {translated(doubt)}".strip(" ·"), row.tone or "warning"

    @property
    def can_be_saved(self) -> bool:
        return not (self.faulty or self.refusal)

    @property
    def headline(self) -> str:
        if self.faulty:
            return _("Mend what is marked in red")
        return self.refusal or ("" if self.tcf else _("Choose a boat, or type sizes to try"))

    def _sections(self) -> dict[str, Any]:
        inputs: dict[str, Input] = {}
        for section, read in READERS.items():
            for row in (row for row in self.rows[section] if not row.is_blank):
                try:
                    record = read(row, inputs)
                except InputError as error:
                    self._note_fault(row, error.message)
                    if section != "inputs":
                        continue
                    record = Input(row["name"])  # so that the steps do not miss its name too
                inputs |= {record.name: record} if section == "inputs" else {}
                self._read[section].append((row, record))
        return {section: tuple(record for _row, record in own) for section, own in self._read.items()}

    def _note_fault(self, row: Row, fault: Message) -> None:
        if not row.tone:
            row.outcome, row.tone = translated(fault), "problem"
            self.faulty.append(row)

    def _sound(self, section: str) -> list[tuple[Row, Any]]:
        return [(row, record) for row, record in self._read[section] if not row.tone]

    def _work_out(self, known: dict[str, str]) -> None:
        for row, each in self._sound("inputs"):
            with _beside(row):
                size = parse_input(row["trial"], each) if row["trial"] else known.get(each.name, "")
                self.sizes[each.name] = size
                if size or each.default:
                    size, self._values[each.name] = read_input(each, size)
                    row.outcome = f"{own_words(each.title)}: {size_text(each, size)}"
                else:
                    row.outcome = _("No value to try yet")
        for row, step in self._sound("steps"):
            if (value := self._value(row, step)) is not None:
                self._values[step.name] = value
                self.tcf = self._factor(row, value) if step is self.rule.steps[-1] else None
        for row, band in self._sound("bands"):
            if (value := self._value(row, band)) is not None:
                self._factor(row, value)
        for row, caution in self._sound("warnings"):
            with _beside(row):
                if self._has_all_for(caution.when):
                    is_warned = holds(caution.when, self._values)
                    row.outcome = _("This boat gets the warning") if is_warned else _("Not for this boat")
        for row, sample in () if self.faulty else self._sound("samples"):
            fault = sample_fault(self.rule, sample)
            row.outcome, row.tone = (translated(fault), "warning") if fault else (_("Holds"), "success")

    def _has_all_for(self, formula: str) -> bool:
        return self._values.keys() >= set(parse(formula).names)

    def _value(self, row: Row, step: Step) -> Decimal | None:
        with _beside(row):
            if self._has_all_for(step.formula):
                value = parse(step.formula).value(self._values)
                row.outcome = f"= {figure(shown(value, self.rule))}"
                return value
        return None

    def _factor(self, row: Row, value: Decimal) -> Decimal | None:
        with _beside(row):
            check_time_factor(factor := factor_of(value, self.rule))
            row.outcome += f" → {_('TCF')} {figure(factor)}"
            return factor
        return None


@contextmanager
def _beside(row: Row) -> Iterator[None]:
    """What goes wrong for one boat does not keep the draft from being saved."""
    try:
        yield
    except InputError as error:
        row.outcome, row.tone = translated(error.message), "warning"
