from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.club.saving.sent_forms import saved_already
from handicap.messages import InputError
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import confirm_removal, errors_on, form_page, posted
from handicap.toolkit.wording import day, translated
from measurement.boats.duplicates import likely_twins, twin_warning
from measurement.common.finding import asked_rule
from measurement.common.rating import known_sizes, rated, warnings_of
from measurement.common.unusual import UsualSizes, jumps
from measurement.measuring.forms import NOT_IN_THE_SUM, MeasurementForm
from measurement.measuring.operations import remove_measurement, save_measurement
from measurement.measuring.own_form import OwnMeasurementForm
from measurement.models import Boat, Measurement, RuleVersion

KEYS_REMEMBERED = 5


def preview_context(measurement: Measurement, version: RuleVersion) -> dict[str, Any]:
    """For measurement/measuring/preview.html."""
    try:
        rating = rated(measurement, version.definition)
    except InputError as error:
        return {"refusals": [translated(error.message)]}
    return {"rating": rating, "version": version, "warnings": warnings_of(rating, version.definition)}


def checked_preview(measurement: Measurement, version: RuleVersion) -> dict[str, Any]:
    """For one boat, whose sizes are also held against the others' and her own."""
    context = preview_context(measurement, version)
    if version.own_rule_id and "rating" in context:
        usual = UsualSizes(version.formulas, version.own_rule_id, measurement.boat_id)
        hers = measurement.boat.measurements.filter(is_mistake=False).exclude(pk=measurement.pk)
        of_1963 = RuleVersion.in_force(timezone.localdate()).rule
        earlier = known_sizes(hers, version.own_rule_id, version.formulas, of_1963)
        sizes = measurement.inputs
        context["warnings"] += (*usual.doubts(sizes), *jumps(version.formulas, sizes, earlier))
    return context


def _form_for(measurement: Measurement) -> Callable[[QueryDict | None], MeasurementForm | OwnMeasurementForm]:
    return partial(OwnMeasurementForm if measurement.own_rule_id else MeasurementForm, instance=measurement)


def _todays_version(measurement: Measurement) -> RuleVersion:
    return RuleVersion.in_force(timezone.localdate(), measurement.own_rule_id)


@requires(Permission.MEASURE)
def edit_measurement(request: HttpRequest, boat_pk: int, pk: int | None = None) -> HttpResponse:
    boat = get_object_or_404(Boat, pk=boat_pk)
    measurement = get_object_or_404(boat.measurements, pk=pk) if pk else _next_measurement(request, boat)
    make = _form_for(measurement)
    form = edit_form(request, make) if pk else make(posted(request))
    if form.is_valid():
        with errors_on(form):
            twin = saved_already(request, measurement, boat.measurements.order_by("-id")[:1])
            saved = twin or save_measurement(actor(request), measurement)
            messages.success(request, _("The measurement is saved."))
            for other, why in likely_twins(boat):
                messages.warning(request, twin_warning(other, why))
            _note_as_saved(request)
            return redirect("certificate-issue", saved.pk)
    preview = {}
    if not form.is_bound and (measurement.length_m or measurement.inputs):
        preview = checked_preview(measurement, _todays_version(measurement))
    is_complete = "rating" in preview or not measurement.own_rule_id
    return form_page(
        request,
        form,
        _("Measure %(boat)s") % {"boat": boat},
        boat.get_absolute_url(),
        "measurement/measuring/measure.html",
        boat=boat,
        own_rule=measurement.own_rule,
        is_prefilled=not (pk or form.is_bound) and bool(measurement.inputs),
        has_plans=any(boat.sail_plans()),
        remove=reverse("measurement-remove", args=[pk]) if pk else "",
        **(preview if is_complete else {}),
    )


def _note_as_saved(request: HttpRequest) -> None:
    """Every later page tells the browser that it can forget this one, also if this answer is lost."""
    if key := request.POST.get("kept_as", "")[:300]:
        request.session["saved_keys"] = [key, *request.session.get("saved_keys", [])][:KEYS_REMEMBERED]


def _next_measurement(request: HttpRequest, boat: Boat) -> Measurement:
    """Starts from the last one, since mostly only a sail or a propeller has changed."""
    own_rule, plan, today = asked_rule(request), request.GET.get("plan", ""), timezone.localdate()
    earlier = sorted(boat.measurements.all(), key=lambda each: each.sail_plan != plan)
    if own_rule:
        sizes = known_sizes(
            earlier, own_rule.pk, own_rule.formulas_on(today), RuleVersion.in_force(today).rule
        )
        measurement = Measurement(boat=boat, own_rule=own_rule, inputs=sizes)
    else:
        measurement = next((each for each in earlier if not each.own_rule_id), Measurement(boat=boat))
    measurement.pk, measurement._state.adding, measurement.notes, measurement.sail_plan = None, True, "", plan
    measurement.measured_on, measurement.measured_by, measurement.is_mistake = (
        today,
        actor(request).name,
        False,
    )
    return measurement


@requires(Permission.MEASURE, saves_form=False)
@require_POST
def preview(request: HttpRequest, boat_pk: int) -> HttpResponse:
    measurement = Measurement(boat=get_object_or_404(Boat, pk=boat_pk), own_rule=asked_rule(request))
    form = _form_for(measurement)(request.POST)
    faulty = [name for name in form.errors if name not in NOT_IN_THE_SUM]
    refusals = [f"{form[name].label}: {form.errors[name][0]}" for name in faulty if request.POST.get(name)]
    context = {"refusals": refusals, "own_rule": measurement.own_rule}
    if not faulty and form.has_sizes:
        context |= checked_preview(measurement, _todays_version(measurement))
    return render(request, "measurement/measuring/preview.html", context)


@requires(Permission.MEASURE)
def delete_measurement(request: HttpRequest, pk: int) -> HttpResponse:
    measurement = get_object_or_404(Measurement, pk=pk)
    remove = partial(remove_measurement, actor(request), measurement)
    name = _("the measurement of %(day)s") % {"day": day(measurement.measured_on)}
    return confirm_removal(request, name, remove, measurement.boat.get_absolute_url())
