"""Issuing and renewing for many boats at once."""

from collections.abc import Collection
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.access.guards import requires
from handicap.club.jobs.starting import carry_out
from handicap.club.permissions import Permission
from handicap.toolkit.pages import errors_on, form_page, posted
from measurement.boats.register import renewable_certificates, uncertified_measurements
from measurement.boats.ticks import Ticks, ticks_of
from measurement.certificates.forms import PeriodForm
from measurement.common.periods import season_end
from measurement.measuring.views import preview_context
from measurement.models import RuleVersion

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
    version = RuleVersion.in_force(today)
    candidates = [
        (m, str(m.pk) in ticked or not form.is_bound, preview_context(m, version)) for m in ticks.shown
    ]
    title, template = _("Issue certificates"), "measurement/certificates/issue_fleet.html"
    return form_page(
        request, form, title, reverse("boats"), template, ticks=ticks, candidates=candidates, submit=title
    )


def _chosen(
    request: HttpRequest, ticks: Ticks, key: str, ticked: Collection[str], due: QuerySet[Any]
) -> list[int]:
    """Those that are ticked and, if asked, those that are due beyond the part that is shown."""
    rest = set(due.values_list("pk", flat=True)) if "rest" in request.POST else set()
    rest -= {record.pk for record in ticks.shown}
    return [pk for pk, value in ticks.found.values_list("pk", key) if str(value) in ticked or pk in rest]


def _issue(request: HttpRequest, form: PeriodForm, kind: str, pks: list[int]) -> HttpResponse | None:
    if not pks:
        form.add_error(None, _("Tick at least one boat."))
        return None
    first, last = (form.cleaned_data[name].isoformat() for name in ("valid_from", "valid_until"))
    with errors_on(form):
        is_large = len(pks) > MOST_AT_ONCE
        return carry_out(request, kind, reverse("boats"), is_large=is_large, pks=pks, first=first, last=last)
    return None
