"""The speed check of a boat and of the fleet."""

from functools import partial
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, requires
from handicap.club.access.middleware import club_of
from handicap.club.permissions import Permission
from handicap.rule.version import KEEL_YACHT
from handicap.sheets.hulls import polar_file
from handicap.toolkit.downloads import download, pdf_response
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import errors_on, form_page, page_of
from handicap.vpp import MODEL_VERSION
from handicap.vpp.comparison import Verdict
from handicap.vpp.conditions import Course
from measurement.boats.register import main_certificates_first
from measurement.models import Boat, FleetOverview, HullData
from measurement.speed import sentences
from measurement.speed.candidates import Candidate, candidates
from measurement.speed.forms import HullForm
from measurement.speed.operations import save_hull_data, start_speed_check
from measurement.speed.overview import is_outdated
from measurement.speed.pdf import annex_pdf, fleet_pdf
from measurement.speed.telling import boat_telling, fleet_rows, fleet_telling

MOST_LISTED = 50


def _course(request: HttpRequest) -> Course:
    return next((course for course in Course if course == request.GET.get("course")), Course.CIRCULAR)


def _candidate(pk: int) -> Candidate:
    for candidate in candidates(Boat.objects.filter(pk=pk)):
        return candidate
    raise Http404


@requires(Permission.MEASURE)
def boat(request: HttpRequest, pk: int) -> HttpResponse:
    candidate, course = _candidate(pk), _course(request)
    if request.method == "POST":
        return redirect(start_speed_check(actor(request), f"{request.path}?course={course}", candidate.boat))
    context: dict[str, Any] = {
        "boat": candidate.boat,
        "candidate": candidate,
        "course": course,
        "has_hull_form": candidate.measurement or candidate.boat.type == KEEL_YACHT,
    }
    if (check := candidate.check) and check.has_verdict:
        is_mixed = bool(sentences.differing_elsewhere(check, course))
        valid = main_certificates_first(timezone.localdate())
        context |= {
            "check": check,
            "certificate": valid.filter(boat=candidate.boat, own_rule=None).first(),
            "courses": sentences.COURSES,
            "telling": boat_telling(check, course),
            "tone": Verdict.DIFFERS if is_mixed else check.judged(course).verdict,
        }
    return render(request, "measurement/speed/boat.html", context)


@requires(Permission.MEASURE)
def annex(request: HttpRequest, pk: int) -> HttpResponse:
    candidate = _candidate(pk)
    if not (candidate.check and candidate.is_current):
        return redirect("speed-boat", pk)
    content = annex_pdf(club_of(request), candidate.check, _course(request))
    return pdf_response(content, f"{_('Speed check')} {candidate.boat}")


@requires(Permission.MEASURE)
def polar(request: HttpRequest, pk: int) -> HttpResponse:
    candidate = _candidate(pk)
    if not (candidate.check and candidate.is_current):
        return redirect("speed-boat", pk)
    table = candidate.check.prediction.polar
    return download(polar_file(table.winds_kn, table.angles_deg, table.speed_kn), str(candidate.boat), "pol")


@requires(Permission.MEASURE)
def edit_hull(request: HttpRequest, pk: int) -> HttpResponse:
    measured, back = get_object_or_404(Boat, pk=pk), reverse("speed-boat", args=[pk])
    hull = getattr(measured, "hull", None) or HullData(boat=measured)
    form = edit_form(request, partial(HullForm, instance=hull))
    if form.is_valid():
        with errors_on(form):
            save_hull_data(actor(request), form.instance)
            return redirect(start_speed_check(actor(request), back, measured))
    needed = _("A keel yacht needs her length, beam and mainsail.") if measured.type == KEEL_YACHT else ""
    intro = _("Fill in what you know; the rest is estimated. None of it changes her TCF.")
    title = _("Hull and rig of %(boat)s") % {"boat": measured}
    return form_page(
        request,
        form,
        title,
        back,
        "measurement/speed/hull.html",
        intro=f"{needed} {intro}",
        submit=_("Save and check"),
    )


@requires(Permission.MEASURE)
def fleet(request: HttpRequest) -> HttpResponse:
    course = _course(request)
    if request.method == "POST":
        return redirect(start_speed_check(actor(request), f"{request.path}?course={course}"))
    overview = _overview(course)
    context: dict[str, Any] = {"course": course, "courses": sentences.COURSES, "overview": overview}
    context["is_due"] = is_outdated(overview) if overview else Boat.objects.exists()
    if overview:
        page, listed = page_of(request, overview.ranked), overview.left_out[:MOST_LISTED]
        context |= {
            "page": page,
            "rows": fleet_rows(overview, list(page)),
            "telling": fleet_telling(overview),
            "left_out": [each for each in candidates(Boat.objects.filter(pk__in=listed)) if each.obstacle],
        }
    return render(request, "measurement/speed/fleet.html", context)


@requires(Permission.MEASURE)
def fleet_report(request: HttpRequest) -> HttpResponse:
    overview = _overview(_course(request))
    if overview is None or is_outdated(overview):
        return redirect("speed-fleet")
    return pdf_response(fleet_pdf(club_of(request), overview), _("Speed check of the fleet"))


def _overview(course: Course) -> FleetOverview | None:
    return FleetOverview.objects.filter(course=course, model_version=MODEL_VERSION).first()
