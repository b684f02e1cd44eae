"""What the preview of a table import shows. That of a large file is kept with the upload."""

from collections import Counter
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any

from django import forms
from django.conf import settings
from django.http import QueryDict
from django.utils import translation
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

from handicap.club.imports.plans import Plan, Step, Verdict
from handicap.club.jobs.progress import Progress, unwatched
from handicap.club.models import Upload, User
from handicap.club.permissions import Permission
from handicap.sheets.columns import Columns, heading_for
from handicap.sheets.layout.headings import Fit
from handicap.sheets.problems import Problem, SheetError, grouped
from handicap.sheets.reader import read_table
from handicap.sheets.table import IGNORE, Choices, Column, Table
from handicap.toolkit.wording import translated

AS_FOUND = "="  # the choice for a column that the user has left alone
SAMPLES = 3


@dataclass(frozen=True)
class Importer:
    title: str
    intro: str
    back: str
    permission: Permission
    columns: Columns
    template_columns: Sequence[str]
    plan: Callable[[Table, dict[str, Any]], Plan]  # takes the values of `options`
    options: Callable[[QueryDict], forms.Form] = forms.Form

    def options_in(self, query: QueryDict) -> forms.Form:
        """Bound to what was chosen, and to its defaults for the rest."""
        chosen = query.copy()
        for field in self.options(QueryDict()):
            chosen.setdefault(field.name, "" if field.initial is None else str(field.initial))
        return self.options(chosen)


def find_importer(actor: User, name: str, keys: Sequence[int]) -> Importer:
    importer: Importer = import_string(settings.IMPORTERS[name])(actor, *keys)
    return importer


@dataclass(frozen=True)
class ShownColumn:
    label: str
    name: str
    meaning: str  # in words
    is_chosen: bool
    samples: list[str]


@dataclass(frozen=True)
class ShownQuestion:
    key: str
    text: str
    options: list[tuple[str, str]]
    answer: str
    is_chosen: bool


@dataclass(frozen=True)
class Layout:
    title: str
    sheets: list[tuple[str, bool]]  # with whether each is read
    columns: list[ShownColumn]
    questions: list[ShownQuestion]


@dataclass(frozen=True)
class Preview:
    layout: Layout | None
    warnings: list[Step]
    unused: list[Step]
    steps: list[Step]  # refusals first
    digest: str  # empty if there is nothing to import, or anything is refused

    def counts(self) -> Counter[str]:
        return Counter(step.verdict.value for step in self.steps)


def choices_in(query: QueryDict, options: forms.Form) -> Choices:
    def prefixed(prefix: str) -> dict[str, str]:
        chosen = {
            key.removeprefix(prefix): str(query.get(key, "")) for key in query if key.startswith(prefix)
        }
        return {key: value for key, value in chosen.items() if value not in ("", AS_FOUND)}

    options.is_valid()
    chosen = options.cleaned_data
    return Choices(
        list(filter(None, query.getlist("sheet"))),
        prefixed("column:"),
        prefixed("answer:"),
        chosen.get("start", ""),
        has_starts=True,
        has_ratings=True,
        race_from_title=not (chosen.get("race") or chosen.get("date")),
    )


def work_out(
    importer: Importer, upload: Upload, query: QueryDict, progress: Progress = unwatched
) -> tuple[Preview, Plan | None]:
    options = importer.options_in(query)
    try:
        table = read_table(bytes(upload.content), importer.columns, choices_in(query, options))
    except SheetError as error:
        return Preview(None, [], [], list(map(problem_step, error.problems)), ""), None
    table.on_progress = progress
    plan = _plan(importer, table, options)
    as_step = partial(problem_step, headings={column.label for column in table.columns})
    steps = [*map(as_step, table.errors), *(plan.steps if plan else ())]
    order = {verdict: index for index, verdict in enumerate(Verdict)}
    steps.sort(key=lambda step: order[step.verdict])
    can_import = not table.errors and any(step.verdict != Verdict.SAME for step in steps)
    warnings, unused = (list(map(as_step, grouped(each))) for each in (table.warnings, table.unused))
    return Preview(_layout(table), warnings, unused, steps, plan.digest if plan and can_import else ""), plan


def _plan(importer: Importer, table: Table, options: forms.Form) -> Plan | None:
    if not options.is_valid() or not table.names:
        return None
    try:
        return importer.plan(table, options.cleaned_data)
    except SheetError as error:
        table.errors = list(error.problems)
        return None


def problem_step(problem: Problem, headings: Container[str] = ()) -> Step:
    """A column that is not among the file's `headings` gets the name that the template has for it."""
    column = problem.column if problem.column in headings else column_label(problem.column)
    text = translated(problem.message)
    return Step(problem.row, column or problem.where, Verdict.REFUSED, [text], problem.sheet)


def _layout(table: Table) -> Layout:
    columns: dict[str, ShownColumn] = {}
    for column in table.columns:
        samples, name = list(islice(filter(None, column.values), SAMPLES)), column.name or IGNORE
        shown = ShownColumn(column.label, name, _meaning(column), column.fit is Fit.CHOSEN, samples)
        columns.setdefault(column.label, shown)
    questions = [
        ShownQuestion(
            question.key,
            translated(question.text),
            [(value, translated(text)) for value, text in question.options],
            question.answer,
            question.key in table.choices.answers,
        )
        for question in table.questions
    ]
    return Layout(table.title, list(table.sheets.items()), list(columns.values()), questions)


def _meaning(column: Column) -> str:
    if column.part_of:
        return _("part of %(column)s") % {"column": column.part_of.label}
    name = column_label(column.name or IGNORE)
    return f"{_('race %(race)s') % {'race': column.race}}: {name}" if column.race and column.name else name


def column_label(name: str) -> str:
    return _("(not used)") if name == IGNORE else heading_for(name, translation.get_language())
