"""Issuing, renewing and reissuing for many boats at once."""

from collections.abc import Collection
from datetime import date
from functools import cache, partial
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.access.guards import may, requires
from handicap.club.jobs.starting import carry_out
from handicap.club.permissions import Permission
from handicap.toolkit.pages import errors_on, form_page, posted
from measurement.boats.register import on_earlier_versions, renewable_certificates, uncertified_measurements
from measurement.boats.ticks import Ticks, ticks_of
from measurement.certificates.forms import PeriodForm, ReissueForm
from measurement.common.periods import season_end
from measurement.measuring.views import preview_context
from measurement.models import RuleVersion
from measurement.rules.changes import change_of

MOST_AT_ONCE = 100  # more become a task


@requires(Permission.MEASURE)
def renew_fleet(request: HttpRequest) -> HttpResponse:
    today = timezone.localdate()
    last = season_end(today)
    form = PeriodForm(
        posted(request), initial={"valid_from": max(today, date(last.year, 1, 1)), "valid_until": last}
    )
    ticks, ticked = ticks_of(request, renewable_certificates()), set(request.POST.getlist("certificates"))
    if form.is_valid():
        due = ticks.found.filter(valid_until__lt=form.cleaned_data["valid_until"], is_remeasured=False)
        if response := _issue(request, form, "renew", _chosen(request, ticks, "number", ticked, due)):
            return response
    if not form.is_bound:
        ticked = {c.number for c in ticks.shown if c.valid_until < last and not c.is_remeasured}
    title, template = _("Renew the fleet's certificates"), "measurement/certificates/renew_fleet.html"
    return form_page(
        request, form, title, reverse("boats"), template, ticks=ticks, ticked=ticked, submit=_("Renew")
    )


@requires(Permission.MEASURE)
def issue_fleet(request: HttpRequest) -> HttpResponse:
    today = timezone.localdate()
    form = PeriodForm(posted(request), initial={"valid_from": today, "valid_until": season_end(today)})
    ticks, ticked = ticks_of(request, uncertified_measurements()), set(request.POST.getlist("measurements"))
    if form.is_valid():
        chosen = _chosen(request, ticks, "pk", ticked, ticks.found)
        if response := _issue(request, form, "certify", chosen):
            return response
    version_of = cache(partial(RuleVersion.in_force, today))
    candidates = [
        (m, str(m.pk) in ticked or not form.is_bound, preview_context(m, version_of(m.own_rule_id)))
        for m in ticks.shown
    ]
    title, template = _("Issue certificates"), "measurement/certificates/issue_fleet.html"
    return form_page(
        request, form, title, reverse("boats"), template, ticks=ticks, candidates=candidates, submit=title
    )


@requires(Permission.MEASURE)
def reissue_fleet(request: HttpRequest, pk: int) -> HttpResponse:
    version, today = get_object_or_404(RuleVersion.adopted(), pk=pk), timezone.localdate()
    form = ReissueForm(version, posted(request), initial={"valid_from": max(today, version.effective_from)})
    ticks = ticks_of(request, on_earlier_versions(version, today).select_related("measurement__boat"))
    ticked, back = set(request.POST.getlist("certificates")), version.get_absolute_url()
    if form.is_valid():
        first = form.cleaned_data["valid_from"]
        due = set(on_earlier_versions(version, first).values_list("pk", flat=True))
        pks = [pk for pk in _chosen(request, ticks, "number", ticked, ticks.found) if pk in due]
        if first <= today and may(request, Permission.RUN_RACES):
            back = f"{reverse('rescore')}?since={first}&if_needed"
        if response := _issue(request, form, "reissue", pks, back):
            return response
    changes = [(each, change_of(each.measurement, each.rating, version)) for each in ticks.shown]
    return form_page(
        request,
        form,
        _("Reissue the fleet under %(name)s") % {"name": version},
        version.get_absolute_url(),
        "measurement/certificates/reissue_fleet.html",
        ticks=ticks,
        changes=changes,
        ticked=ticked if form.is_bound else {each.number for each, change in changes if change.new},
        submit=_("Reissue the fleet"),
    )


def _chosen(
    request: HttpRequest, ticks: Ticks, key: str, ticked: Collection[str], due: QuerySet[Any]
) -> list[int]:
    """Those that are ticked and, if asked, those that are due beyond the part that is shown."""
    rest = set(due.values_list("pk", flat=True)) if "rest" in request.POST else set()
    rest -= {record.pk for record in ticks.shown}
    return [pk for pk, value in ticks.found.values_list("pk", key) if str(value) in ticked or pk in rest]


def _issue(
    request: HttpRequest, form: forms.Form, kind: str, pks: list[int], next_url: str = ""
) -> HttpResponse | None:
    if not pks:
        form.add_error(None, _("Tick at least one boat."))
        return None
    names = {"valid_from": "first", "valid_until": "last"}
    period = {names[name]: day.isoformat() for name, day in form.cleaned_data.items()}
    with errors_on(form):
        is_large = len(pks) > MOST_AT_ONCE
        return carry_out(request, kind, next_url or reverse("boats"), is_large=is_large, pks=pks, **period)
    return None
