from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.club.saving.sent_forms import saved_already
from handicap.messages import InputError
from handicap.rule.tcf import rate, rating_warnings
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import confirm_removal, errors_on, form_page, posted
from handicap.toolkit.wording import day, translated
from measurement.measuring.forms import NOT_IN_THE_SUM, MeasurementForm
from measurement.measuring.operations import remove_measurement, save_measurement
from measurement.models import Boat, Measurement, RuleVersion


def preview_context(measurement: Measurement, version: RuleVersion) -> dict[str, Any]:
    """For measurement/measuring/preview.html."""
    try:
        rating = rate(measurement.as_measured(), version.rule)
    except InputError as error:
        return {"refusals": [translated(error.message)]}
    return {"rating": rating, "version": version, "warnings": rating_warnings(rating, version.rule)}


@requires(Permission.MEASURE)
def edit_measurement(request: HttpRequest, boat_pk: int, pk: int | None = None) -> HttpResponse:
    boat = get_object_or_404(Boat, pk=boat_pk)
    measurement = get_object_or_404(boat.measurements, pk=pk) if pk else _next_measurement(request, boat)
    make = partial(MeasurementForm, instance=measurement)
    form = edit_form(request, make) if pk else make(posted(request))
    if form.is_valid():
        with errors_on(form):
            twin = saved_already(request, measurement, boat.measurements.all()[:1])
            saved = twin or save_measurement(actor(request), measurement)
            messages.success(request, _("The measurement is saved."))
            return redirect("certificate-issue", saved.pk)
    known = not form.is_bound and measurement.length_m is not None
    return form_page(
        request,
        form,
        _("Measure %(boat)s") % {"boat": boat},
        boat.get_absolute_url(),
        "measurement/measuring/measure.html",
        boat=boat,
        remove=reverse("measurement-remove", args=[pk]) if pk else "",
        **(preview_context(measurement, RuleVersion.in_force(timezone.localdate())) if known else {}),
    )


def _next_measurement(request: HttpRequest, boat: Boat) -> Measurement:
    """Starts from the last one, since mostly only a sail or a propeller has changed."""
    measurement = boat.measurements.first() or Measurement(boat=boat)
    measurement.pk, measurement._state.adding, measurement.notes = None, True, ""
    measurement.measured_on, measurement.measured_by = timezone.localdate(), actor(request).name
    return measurement


@requires(Permission.MEASURE, saves_form=False)
@require_POST
def preview(request: HttpRequest, boat_pk: int) -> HttpResponse:
    form = MeasurementForm(request.POST, instance=Measurement(boat=get_object_or_404(Boat, pk=boat_pk)))
    faulty = [name for name in form.errors if name not in NOT_IN_THE_SUM]
    refusals = [f"{form[name].label}: {form.errors[name][0]}" for name in faulty if request.POST.get(name)]
    complete = not faulty and (form.instance.sail_area_m2 is not None or form.instance.sails)
    context = (
        preview_context(form.instance, RuleVersion.in_force(timezone.localdate()))
        if complete
        else {"refusals": refusals}
    )
    return render(request, "measurement/measuring/preview.html", context)


@requires(Permission.MEASURE)
def delete_measurement(request: HttpRequest, pk: int) -> HttpResponse:
    measurement = get_object_or_404(Measurement, pk=pk)
    remove = partial(remove_measurement, actor(request), measurement)
    name = _("the measurement of %(day)s") % {"day": day(measurement.measured_on)}
    return confirm_removal(request, name, remove, measurement.boat.get_absolute_url())
