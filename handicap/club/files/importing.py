"""The pages of a table import: choose a file, look at the preview, import all or nothing."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext as _

from handicap.club.files.downloads import sheet_of, table_download
from handicap.club.files.plans import Plan, Step, Verdict
from handicap.club.files.uploads import find_upload, upload_page
from handicap.club.models import Upload
from handicap.club.pages import errors_shown, page_of
from handicap.club.wording import translated
from handicap.messages import InputError
from handicap.sheets.columns import heading_for
from handicap.sheets.header import Columns
from handicap.sheets.problems import Problem, SheetError
from handicap.sheets.table import Table, read_table

STEPS_PER_PAGE = 200


@dataclass(frozen=True)
class Importer:
    title: str
    intro: str
    back: str
    columns: Columns
    template_columns: Sequence[str]
    plan: Callable[[Table, dict[str, Any]], Plan]  # takes the values of `options`
    options: Callable[[QueryDict], forms.Form] = forms.Form


def import_page(request: HttpRequest, importer: Importer) -> HttpResponse:
    if (extension := request.GET.get("template")) in ("csv", "xlsx"):
        return table_download(
            importer.title, extension, sheet_of(_("Template"), importer.template_columns, [])
        )
    upload = find_upload(request)
    if upload is None:
        headings = [heading_for(column, translation.get_language()) for column in importer.template_columns]
        return upload_page(request, importer.title, importer.back, intro=importer.intro, headings=headings)
    options = _options(request, importer)
    table, faults = _read(request, upload, importer.columns)
    if request.method == "POST" and table:
        with errors_shown(request), transaction.atomic():
            plan = _plan(importer, table, options)
            if plan is None or table.errors or plan.digest != request.POST.get("seen"):
                raise InputError(
                    "Something changed since this preview, so nothing was imported. Look at it again."
                )
            plan.carry_out()
            upload.delete()
            counts = Counter(step.verdict.value for step in plan.steps)
            messages.success(
                request, _("Imported. New: %(added)s. Changed: %(changed)s. Unchanged: %(same)s.") % counts
            )
            return redirect(importer.back)
        return redirect(request.get_full_path())
    plan = _plan(importer, table, options) if table else None
    refusals = [_step(problem) for problem in (table.errors if table else faults)]
    steps = sorted(
        [*refusals, *(plan.steps if plan else ())], key=lambda step: Verdict.values.index(step.verdict)
    )
    counts = Counter(step.verdict.value for step in steps)
    context = {
        "title": importer.title,
        "back": importer.back,
        "upload": upload,
        "table": table,
        "columns": _columns(table) if table else [],
        "choices": {name: heading_for(name, translation.get_language()) for name in importer.columns},
        "options": options,
        "warnings": [_step(problem) for problem in table.warnings[:STEPS_PER_PAGE]] if table else [],
        "counts": [(verdict, counts[verdict]) for verdict in Verdict if counts[verdict]],
        "page": page_of(request, steps, STEPS_PER_PAGE),
        "refused": bool(refusals),
        "digest": plan.digest if plan and not refusals and counts[Verdict.SAME] < len(steps) else "",
    }
    return render(request, "club/preview.html", context)


def _options(request: HttpRequest, importer: Importer) -> forms.Form:
    """Bound to what was chosen, and to its defaults for the rest."""
    chosen = request.GET.copy()
    for field in importer.options(QueryDict()):
        chosen.setdefault(field.name, "" if field.initial is None else str(field.initial))
    return importer.options(chosen)


def _read(request: HttpRequest, upload: Upload, columns: Columns) -> tuple[Table | None, Sequence[Problem]]:
    sheet = request.GET.get("sheet", "")
    # Choices of columns hold for the sheet on which they were made.
    chosen = request.GET.getlist("column") if request.GET.get("columns_of", "") == sheet else []
    meanings = {index: name if name in columns else "" for index, name in enumerate(chosen)}
    try:
        return read_table(bytes(upload.content), columns, sheet, meanings), ()
    except SheetError as error:
        return None, error.problems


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


def _columns(table: Table) -> list[tuple[str, str, list[str]]]:
    """Each heading, what it is taken for, and its first values."""
    names = {heading.index: name for name, heading in table.headings.items()}
    return [
        (
            written,
            names.get(index, ""),
            [cells[index] for cells in table.samples if cells[index:] and cells[index]],
        )
        for index, written in enumerate(table.header)
    ]
