"""The speed check of a boat and of the fleet."""

from dataclasses import dataclass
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
from handicap.vpp.comparison import Comparison, Finding
from handicap.vpp.conditions import MEDIUM, Course
from measurement.models import Boat, Certificate, FleetOverview, HullData, SpeedCheck
from measurement.speed import charts, sentences
from measurement.speed.candidates import Candidate, candidates
from measurement.speed.forms import HullForm
from measurement.speed.operations import save_hull_data, start_speed_check
from measurement.speed.overview import is_outdated
from measurement.speed.pdf import annex_pdf

MOST_NAMED, MOST_LISTED = 10, 50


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
    if check := candidate.check:
        compared = check.compared(course)
        context |= {
            "check": check,
            "certificate": Certificate.valid_on(timezone.localdate())
            .filter(boat=candidate.boat, own_rule=None)
            .order_by("sail_plan")
            .first(),
            "courses": sentences.COURSES,
            "verdict": sentences.verdict(check, compared),
            "agrees": all(each.finding is Finding.AGREES for each in compared),
            "headings": sentences.band_headings(check),
            "comparison_rows": sentences.comparison_rows(check, compared),
            "what_if_rows": sentences.what_if_rows(check, compared),
            "polar_rows": sentences.polar_rows(check.prediction.polar),
            "input_rows": sentences.input_rows(check),
            "cautions": sentences.cautions(check),
            "flag_note": sentences.flag_note(),
            "stamp": sentences.stamp(check),
            "chart": charts.polar_chart(check.prediction.polar),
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
    return form_page(request, form, title, back, intro=f"{needed} {intro}", submit=_("Save and check"))


@dataclass(frozen=True)
class FleetRow:
    boat: Boat
    check: SpeedCheck
    is_current: bool
    compared: list[Comparison]

    @property
    def medium(self) -> Comparison:
        return self.compared[MEDIUM]

    @property
    def verdict(self) -> str:
        return sentences.verdict(self.check, self.compared)

    @property
    def differences(self) -> list[tuple[str, bool]]:
        return [(sentences.seconds(each.difference_s), each.stands_out) for each in self.compared]


@requires(Permission.MEASURE)
def fleet(request: HttpRequest) -> HttpResponse:
    course = _course(request)
    if request.method == "POST":
        return redirect(start_speed_check(actor(request), f"{request.path}?course={course}"))
    overview = FleetOverview.objects.filter(course=course).first()
    context: dict[str, Any] = {"course": course, "courses": sentences.COURSES, "bands": sentences.BANDS}
    context |= _findings(request, overview) if overview else {}
    context["is_due"] = is_outdated(overview) if overview else Boat.objects.exists()
    return render(request, "measurement/speed/fleet.html", context)


def _findings(request: HttpRequest, overview: FleetOverview) -> dict[str, Any]:
    page, named, listed = (
        page_of(request, overview.ranked),
        overview.outliers[:MOST_NAMED],
        overview.left_out[:MOST_LISTED],
    )
    loaded = candidates(Boat.objects.filter(pk__in=[*page, *named, *listed], is_active=True))
    rows = {
        c.boat.pk: FleetRow(c.boat, c.check, c.is_current, c.check.compared(Course(overview.course)))
        for c in loaded
        if c.check and c.subject
    }
    return {
        "overview": overview,
        "page": page,
        "rows": [rows[pk] for pk in page if pk in rows],
        "outliers": [rows[pk] for pk in named if pk in rows],
        "more_outliers": len(overview.outliers) - len(named),
        "left_out": [each for each in loaded if each.obstacle],
        "chart": charts.fleet_chart(overview.plotted) if overview.plotted else None,
        "scale_note": next((sentences.scale_note(row.check) for row in rows.values()), ""),
    }
