"""Bringing entries, finishes and Sailwave series in."""

from functools import partial

import msgspec
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.club.access import actor, requires
from handicap.club.files.importing import Importer, import_page
from handicap.club.files.uploads import find_upload, upload_page
from handicap.club.permissions import Permission
from handicap.messages import InputError
from handicap.sheets.columns import ENTRY_COLUMNS, FINISH_COLUMNS
from handicap.sheets.problems import Problem, SheetError
from races.files.entries_import import plan_entries
from races.files.finishes_import import finish_options, plan_finishes
from races.files.sailwave_import import Report, import_sailwave, imported_from
from races.views.events import manage_url
from races.views.finding import find_event


@requires(Permission.RUN_RACES)
def entries(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    importer = Importer(
        title=_("Import entries for %(event)s") % {"event": event},
        intro=_(
            "One row per boat. List her again to score her in a second fleet. New boats and fleets are added."
        ),
        back=manage_url(event),
        columns=ENTRY_COLUMNS,
        template_columns=("sail_number", "name", "fleet", "helm", "guest", "rating"),
        plan=lambda table, _options: plan_entries(actor(request), event, table),
    )
    return import_page(request, importer)


@requires(Permission.RUN_RACES)
def finishes(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    importer = Importer(
        title=_("Import finishes for %(event)s") % {"event": event},
        intro=_(
            "One row per boat and race, with a finish time, an elapsed time or a code. New races are added."
        ),
        back=manage_url(event),
        columns=FINISH_COLUMNS,
        template_columns=("race", "date", "sail_number", "start", "finish", "status", "points"),
        plan=partial(plan_finishes, actor(request), event),
        options=partial(finish_options, event),
    )
    return import_page(request, importer)


@requires(Permission.RUN_RACES)
def sailwave(request: HttpRequest) -> HttpResponse:
    """The preview is the real import, rolled back."""
    upload = find_upload(request)
    if upload is None:
        intro = _(
            "Choose a .blw file. Every result is worked out afresh and compared with what Sailwave stored."
        )
        return upload_page(
            request, _("Open a Sailwave series"), reverse("calendar"), takes_cells=False, intro=intro
        )
    content = bytes(upload.content)
    context: dict[str, object] = {"upload": upload, "known": imported_from(content)}
    try:
        with transaction.atomic():
            event = import_sailwave(actor(request), content)
            if request.method == "POST":
                upload.delete()
                return redirect(manage_url(event))
            context |= {"name": event.name, "report": msgspec.convert(event.import_report, Report)}
            transaction.set_rollback(True)
    except SheetError as error:
        context["problems"] = error.problems
    except InputError as error:
        context["problems"] = [Problem(error.message)]
    return render(request, "races/sailwave.html", context)


@requires(Permission.RUN_RACES)
def sailwave_report(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    if not event.import_report:
        raise Http404
    context = {"name": event.name, "event": event, "report": msgspec.convert(event.import_report, Report)}
    return render(request, "races/sailwave.html", context)
