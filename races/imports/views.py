"""Bringing entries, finishes and Sailwave series in."""

import msgspec
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, requires
from handicap.club.imports.importing import STEPS_PER_PAGE, import_page
from handicap.club.imports.uploads import find_upload, kept_preview, upload_page
from handicap.club.jobs.starting import carry_out
from handicap.club.permissions import Permission
from handicap.sheets.problems import Problem, grouped
from handicap.toolkit.pages import errors_shown, page_of
from races.common.finding import find_event
from races.imports.sailwave.report import Report
from races.imports.sailwave.series import from_sailwave, imported_from
from races.imports.sailwave.tasks import NEW, Trial, try_series

LARGE_SERIES_BYTES = 250_000  # about 2,000 results


@requires(Permission.RUN_RACES)
def entries(request: HttpRequest, pk: int) -> HttpResponse:
    return import_page(request, "entries", find_event(request, pk).pk)


@requires(Permission.RUN_RACES)
def finishes(request: HttpRequest, pk: int) -> HttpResponse:
    return import_page(request, "finishes", find_event(request, pk).pk)


@requires(Permission.RUN_RACES)
def sailwave(request: HttpRequest) -> HttpResponse:
    upload = find_upload(request)
    if upload is None:
        intro = _(
            "Choose a .blw file. Every result is worked out afresh and compared with what Sailwave stored."
        )
        return upload_page(
            request, _("Open a Sailwave series"), reverse("calendar"), takes_cells=False, intro=intro
        )
    here, key, is_large = request.get_full_path(), str(upload.pk), len(upload.content) > LARGE_SERIES_BYTES
    into = request.GET.get("into", "")[:20].replace("\0", "")
    if request.method == "POST":
        shown = {name: request.POST.get(name, "")[:20].replace("\0", "") for name in ("into", "seen")}
        with errors_shown(request):
            return carry_out(request, "sailwave", reverse("calendar"), is_large=is_large, upload=key, **shown)
        return redirect(here)
    trial = kept_preview(upload, into, Trial) if is_large else try_series(actor(request), upload, into)
    if trial is None:
        task = {"upload": key, "into": into}
        return carry_out(request, "sailwave-preview", here, is_large=True, back_url=request.path, **task)
    context = vars(trial) | {
        "upload": upload,
        "known": imported_from(bytes(upload.content)),
        "digest": trial.digest,
        "is_update": trial.into != NEW,
        "events": from_sailwave().only("name", "venue"),
        "notes": _notes(trial.report) if trial.report else [],
        "page": page_of(request, trial.changes, STEPS_PER_PAGE),
    }
    return render(request, "races/imports/sailwave.html", context)


def _notes(report: Report) -> list[Problem]:
    return grouped([*report.notes, *report.asides])


@requires(Permission.RUN_RACES)
def sailwave_report(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    if not event.import_report:
        raise Http404
    report = msgspec.convert(event.import_report, Report)
    context = {"name": event.name, "event": event, "report": report, "notes": _notes(report)}
    return render(request, "races/imports/sailwave.html", context)
