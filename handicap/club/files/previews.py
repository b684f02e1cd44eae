"""What the preview of a table import shows. That of a large file is kept with the upload."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.conf import settings
from django.http import QueryDict
from django.utils.module_loading import import_string

from handicap.club.files.plans import Plan, Step, Verdict
from handicap.club.jobs.progress import Progress, unwatched
from handicap.club.models import Upload, User
from handicap.club.wording import translated
from handicap.sheets.header import Columns
from handicap.sheets.problems import Problem, SheetError
from handicap.sheets.table import Table, read_table

MOST_WARNINGS = 200


@dataclass(frozen=True)
class Importer:
    title: str
    intro: str
    back: str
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
class Layout:
    sheet: str
    sheets: tuple[str, ...]
    columns: list[tuple[str, str, list[str]]]  # each heading, what it is taken for, and its first values


@dataclass(frozen=True)
class Preview:
    layout: Layout | None
    warnings: list[Step]
    steps: list[Step]  # refusals first
    digest: str  # empty if there is nothing to import, or anything is refused

    def counts(self) -> Counter[str]:
        return Counter(step.verdict.value for step in self.steps)


def work_out(
    importer: Importer, upload: Upload, query: QueryDict, progress: Progress = unwatched
) -> tuple[Preview, Plan | None]:
    sheet = query.get("sheet", "")
    # Choices of columns hold for the sheet on which they were made.
    chosen = query.getlist("column") if query.get("columns_of", "") == sheet else []
    meanings = {index: name if name in importer.columns else "" for index, name in enumerate(chosen)}
    try:
        table = read_table(bytes(upload.content), importer.columns, sheet, meanings)
    except SheetError as error:
        return Preview(None, [], list(map(_step, error.problems)), ""), None
    table.on_progress = progress
    plan = _plan(importer, table, importer.options_in(query))
    steps = [*map(_step, table.errors), *(plan.steps if plan else ())]
    order = {verdict: index for index, verdict in enumerate(Verdict)}
    steps.sort(key=lambda step: order[step.verdict])
    can_import = not table.errors and any(step.verdict != Verdict.SAME for step in steps)
    warnings = list(map(_step, table.warnings[:MOST_WARNINGS]))
    return Preview(_layout(table), warnings, steps, plan.digest if plan and can_import else ""), plan


def _plan(importer: Importer, table: Table, options: forms.Form) -> Plan | None:
    if not options.is_valid() or not table.headings:
        return None
    try:
        return importer.plan(table, options.cleaned_data)
    except SheetError as error:
        table.errors = list(error.problems)
        return None


def _step(problem: Problem) -> Step:
    return Step(problem.row, problem.column or problem.where, Verdict.REFUSED, [translated(problem.message)])


def _layout(table: Table) -> Layout:
    names = {heading.index: name for name, heading in table.headings.items()}
    columns = [
        (written, names.get(index, ""), [row[index] for row in table.samples if row[index:] and row[index]])
        for index, written in enumerate(table.header)
    ]
    return Layout(table.sheet, table.sheets, columns)
