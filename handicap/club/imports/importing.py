"""The pages of a table import: choose a file, look at the preview, import all or nothing."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor
from handicap.club.imports.plans import Verdict
from handicap.club.imports.previews import AS_FOUND, Preview, column_label, find_importer, work_out
from handicap.club.imports.uploads import choices_made, find_upload, kept_preview, upload_page
from handicap.club.jobs.starting import carry_out
from handicap.sheets.columns import heading_for
from handicap.sheets.table import IGNORE
from handicap.sheets.type_names import question_about
from handicap.toolkit.downloads import sheet_of, table_download
from handicap.toolkit.pages import errors_shown, page_of

STEPS_PER_PAGE = 200
FIRST_REFUSALS = 3
LARGE_BYTES = 50_000  # about a thousand rows


def import_page(request: HttpRequest, name: str, *keys: int) -> HttpResponse:
    """`name` is one of `settings.IMPORTERS`, and `keys` are that importer's arguments."""
    importer, language = find_importer(actor(request), name, keys), translation.get_language()
    if (extension := request.GET.get("template")) in ("csv", "xlsx"):
        sheet = sheet_of(_("Template"), importer.template_columns, [])
        return table_download(importer.title, extension, sheet)
    upload = find_upload(request)
    if upload is None:
        headings = [heading_for(column, language) for column in importer.template_columns]
        return upload_page(request, importer.title, importer.back, intro=importer.intro, headings=headings)
    here, query, is_large = request.get_full_path(), choices_made(request), len(upload.content) > LARGE_BYTES
    task: dict[str, Any] = {"name": name, "keys": list(keys), "upload": str(upload.pk), "query": query}
    if request.method == "POST":
        seen = request.POST.get("seen", "").replace("\0", "")
        with errors_shown(request):
            return carry_out(request, "import", importer.back, is_large=is_large, seen=seen, **task)
        return redirect(here)
    preview = kept_preview(upload, query, Preview) if is_large else work_out(importer, upload, request.GET)[0]
    if preview is None:
        return carry_out(request, "import-preview", here, is_large=True, back_url=request.path, **task)
    counts = preview.counts()
    context = {
        "title": importer.title,
        "back": importer.back,
        "upload": upload,
        "another_file": _with_type_answers(request),
        "preview": preview,
        "choices": {column: column_label(column) for column in (IGNORE, *importer.columns)},
        "options": importer.options_in(request.GET),
        "counts": [(verdict, counts[verdict]) for verdict in Verdict if counts[verdict]],
        "page": page_of(request, preview.steps, STEPS_PER_PAGE),
        "as_found": AS_FOUND,
        "first_refusals": preview.steps[: min(counts[Verdict.REFUSED], FIRST_REFUSALS)],
        "refused": counts[Verdict.REFUSED],
    }
    return render(request, "club/imports/preview.html", context)


def _with_type_answers(request: HttpRequest) -> str:
    """These hold for a corrected file too. Choices of columns need not."""
    prefix = f"answer:{question_about('')}"
    kept = {key: value for key, value in request.GET.dict().items() if key.startswith(prefix)}
    return f"{request.path}?{urlencode(kept)}".removesuffix("?")
