"""A form that was opened earlier never undoes a later save.

Its page carries the values that it was opened with. When it comes back, what she left alone takes the value
that is stored now. Where both changed a field she sees both values, and saving again keeps hers.

A form can list in `together` groups of fields that depend on each other, and its formsets in `row_sets`.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Any, TypeVar

import msgspec
from django import forms
from django.contrib import messages
from django.http import HttpRequest, QueryDict
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from handicap.toolkit.pages import posted
from handicap.toolkit.wording import day

Form = TypeVar("Form", bound=forms.BaseForm)
Values = dict[str, list[str]]  # as a browser sends them, without the empty ones

OPENED = "opened_with"

_CLASH = gettext_lazy(
    'Not saved yet. Meanwhile this was changed to "%(theirs)s". You have "%(mine)s". Choose, and save again.'
)
_MAY_NOT_FIT = gettext_lazy(
    'Not saved yet. Meanwhile this was changed to "%(theirs)s". If that goes with your change, save again.'
)
_ROWS_CLASH = gettext_lazy(
    "Not saved yet. Meanwhile someone else changed these rows. Removed: %(gone)s. New or changed: %(new)s. "
    "Saving again keeps the rows as they stand below."
)


def edit_form(request: HttpRequest, make: Callable[[QueryDict | None], Form]) -> Form:
    """`make` gives the form for what is stored now, bound to the data that it gets."""
    form, sent = make(None), posted(request)
    inputs = dict(_inputs(form))
    stored = {name: each.initial_value() for name, each in inputs.items()}
    if sent is not None:
        merge = _Merge(inputs, _opened_with(sent, stored), stored, sent.copy())
        merge.work_out(form)
        form = make(merge.data)
        merge.report(request, form)
    form.__dict__[OPENED] = msgspec.json.encode(stored).decode()
    return form


def _opened_with(sent: QueryDict, stored: Values) -> Values:
    """A program that posts without the page means every value that it sends."""
    try:
        return msgspec.json.decode(sent.get(OPENED, ""), type=Values)
    except msgspec.DecodeError:
        return stored


def _tidy(values: Any) -> list[str]:
    texts = (str(value).replace("\r\n", "\n") for value in values if value is not None)
    return [text for text in texts if text.strip()]


@dataclass(frozen=True)
class _Input:
    form: forms.BaseForm
    name: str
    field: forms.Field

    def initial_value(self) -> list[str]:
        widget, value = self.field.widget, self.form.get_initial_for_field(self.field, self.name)
        if isinstance(widget, forms.CheckboxInput):
            return ["on"] if value else []
        shown = widget.format_value(self.field.prepare_value(value))
        values = _tidy(shown if isinstance(shown, list) else [shown])
        if isinstance(widget, forms.Select) and not {*(values or [""])} & self._choices().keys():
            return _tidy(list(self._choices())[:1])  # as a browser does
        return values

    def same(self, one: list[str], other: list[str]) -> bool:
        """1,5 is 1.50."""
        return sorted(one) == sorted(other) or self._meaning(one) == self._meaning(other)

    def in_words(self, values: list[str]) -> str:
        if isinstance(self.field.widget, forms.CheckboxInput):
            return _("ticked") if self._meaning(values) else _("not ticked")
        if isinstance(meaning := self._meaning(values), date):
            return day(meaning)
        choices = self._choices()
        return ", ".join(choices.get(value, value) for value in values or [""]) or _("empty")

    def _meaning(self, values: list[str]) -> Any:
        sent = self.field.widget.value_from_datadict(MultiValueDict({"": values} if values else {}), {}, "")
        try:
            return self.field.to_python(sent)
        except forms.ValidationError:
            return values

    def _choices(self) -> dict[str, str]:
        found = {}
        for value, label in getattr(self.field.widget, "choices", ()):
            for key, text in label if isinstance(label, list | tuple) else [(value, label)]:
                found["" if key is None else str(key)] = str(text)
        return found


def _row_sets(form: forms.BaseForm) -> tuple["forms.BaseFormSet[Any]", ...]:
    return getattr(form, "row_sets", ())


def _first_cell(row: forms.BaseForm) -> str:
    return row.add_prefix(next(iter(row.fields)))


def _inputs(form: forms.BaseForm) -> Iterator[tuple[str, _Input]]:
    for part in (form, *(part for rows in _row_sets(form) for part in (rows.management_form, *rows))):
        for name, each in part.fields.items():
            if not isinstance(each, forms.FileField):
                yield part.add_prefix(name), _Input(part, name, each)


@dataclass
class _Merge:
    inputs: dict[str, _Input]
    opened: Values
    stored: Values
    data: QueryDict
    kept: list[str] = field(default_factory=list)  # the other's changes, in words
    doubts: dict[str, str] = field(default_factory=dict)  # by field; under any other key for the whole form

    def work_out(self, form: forms.BaseForm) -> None:
        mine = {name for name in {*self.inputs, *self.opened} if self._differs(name, self._sent(name))}
        theirs = [name for name in self.inputs if self._differs(name, self.stored[name])]
        for rows in _row_sets(form):
            own = {name for name in (*self.opened, *self.inputs) if name.startswith(f"{rows.prefix}-")}
            if own & mine and self._have_shifted(rows, own.intersection(theirs)):
                self.doubts[str(rows.prefix)] = self._about_rows(rows)
                mine, theirs = mine - own, [name for name in theirs if name not in own]
        if gone := [value for name in sorted(mine - self.inputs.keys()) for value in self._sent(name)]:
            self.doubts[""] = _(
                "Meanwhile a part of this form has gone, so this no longer has a place: %(typed)s."
            ) % {"typed": ", ".join(gone)}
        for name in theirs:
            partners = {other for group in getattr(form, "together", ()) if name in group for other in group}
            self._weigh(name, name in mine, bool(partners & (mine - {*theirs})))

    def _weigh(self, name: str, is_mine_too: bool, touches_mine: bool) -> None:
        each, sent, stored = self.inputs[name], self._sent(name), self.stored[name]
        if each.same(sent, stored):
            return
        words = {"theirs": each.in_words(stored), "mine": each.in_words(sent)}
        if is_mine_too:
            self.doubts[name] = _CLASH % words
            return
        self.data.setlist(name, stored)
        if each.field.widget.is_hidden or name not in self.opened:
            return
        if touches_mine:
            self.doubts[name] = _MAY_NOT_FIT % words
        else:
            self.kept.append(f"{self._label(each)}: {words['theirs']}")

    def _label(self, each: _Input) -> str:
        row = self.stored.get(_first_cell(each.form), []) if each.form.prefix else []
        return ", ".join([*row, str(each.form[each.name].label)])

    def _sent(self, name: str) -> list[str]:
        return _tidy(self.data.getlist(name))

    def _differs(self, name: str, values: list[str]) -> bool:
        opened = self.opened.get(name, [])
        return not self.inputs[name].same(values, opened) if name in self.inputs else values != opened

    def _have_shifted(self, rows: "forms.BaseFormSet[Any]", changed: set[str]) -> bool:
        """A row is known by its first cell. If those moved, a cell of hers would land in another row."""
        return any(_first_cell(row) in changed for row in rows)

    def _about_rows(self, rows: "forms.BaseFormSet[Any]") -> str:
        """The rows that have gone by their names, and new or changed ones in full."""
        cells = {name: self.inputs[rows[0].add_prefix(name)] for name in rows[0].fields}

        def table(values: Values) -> list[list[list[str]]]:
            every = (
                [values.get(f"{rows.prefix}-{n}-{name}", []) for name in cells] for n in range(len(values))
            )
            return [row for row in every if row[0]]

        then, now = table(self.opened), table(self.stored)
        gone = [row[0][0] for row in then if row[0] not in [other[0] for other in now]]
        new = [
            ", ".join(each.in_words(cell) for each, cell in zip(cells.values(), row, strict=True) if cell)
            for row in now
            if row not in then
        ]
        return _ROWS_CLASH % {"gone": ", ".join(gone) or "–", "new": "; ".join(new) or "–"}

    def report(self, request: HttpRequest, form: forms.BaseForm) -> None:
        if self.kept:
            kept = _("Meanwhile someone else changed this too, and that is kept. %(changes)s.")
            messages.info(request, kept % {"changes": "; ".join(self.kept)})
        inputs = dict(_inputs(form)) if self.doubts else {}
        for name, doubt in self.doubts.items():
            if (each := inputs.get(name)) is None:
                form.add_error(None, doubt)
            else:
                each.form.add_error(each.name, doubt)
