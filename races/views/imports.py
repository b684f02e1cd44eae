"""Bringing entries, finishes and Sailwave series in."""

import msgspec
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.club.access import actor, requires
from handicap.club.files.importing import import_page
from handicap.club.files.uploads import find_upload, kept_preview, upload_page
from handicap.club.jobs.pages import carry_out
from handicap.club.pages import errors_shown
from handicap.club.permissions import Permission
from races.files.sailwave_import import Report, imported_from
from races.files.sailwave_tasks import Trial, try_series
from races.views.finding import find_event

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
    if request.method == "POST":
        with errors_shown(request):
            return carry_out(request, "sailwave", reverse("calendar"), is_large=is_large, upload=key)
        return redirect(here)
    trial = kept_preview(upload, "", Trial) if is_large else try_series(actor(request), upload)
    if trial is None:
        return carry_out(request, "sailwave-preview", here, is_large=True, back_url=request.path, upload=key)
    context = vars(trial) | {"upload": upload, "known": imported_from(bytes(upload.content))}
    return render(request, "races/sailwave.html", context)


@requires(Permission.RUN_RACES)
def sailwave_report(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    if not event.import_report:
        raise Http404
    context = {"name": event.name, "event": event, "report": msgspec.convert(event.import_report, Report)}
    return render(request, "races/sailwave.html", context)
