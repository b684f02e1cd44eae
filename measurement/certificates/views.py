"""Certificates: the public page and PDF, and issuing, renewing and withdrawing."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from handicap.club.access.guards import actor, may, public, requires
from handicap.club.access.middleware import club_of
from handicap.club.permissions import Permission
from handicap.toolkit.downloads import pdf_response
from handicap.toolkit.pages import absolute_url, errors_on, form_page, posted
from handicap.toolkit.pdf.letters import letter_warnings
from measurement.certificates import operations
from measurement.certificates.forms import IssueForm, PeriodForm, WithdrawForm
from measurement.certificates.own_rule_pdf import own_rule_pdf
from measurement.certificates.pdf import certificate_pdf
from measurement.common.periods import season_end
from measurement.common.rating import warnings_of
from measurement.measuring.views import checked_preview
from measurement.models import Certificate, Measurement, RuleVersion


def _certificate(number: str) -> Certificate:
    related = Certificate.objects.select_related("boat", "measurement", "rule_version", "superseded_by")
    return get_object_or_404(related, number=number)


@public
@never_cache
def certificate(request: HttpRequest, number: str) -> HttpResponse:
    shown = _certificate(number)
    rule, valid = shown.rule_version.definition, Certificate.valid_on(timezone.localdate())
    context = {
        "certificate": shown,
        "rating": shown.rating,
        "rule": rule,
        "warnings": warnings_of(shown.rating, rule),
        "present": valid.filter(
            boat=shown.boat, own_rule=shown.own_rule_id, sail_plan=shown.sail_plan
        ).first(),
        "can_bring_back": may(request, Permission.MEASURE) and operations.replaced_by(shown),
    }
    return render(request, "measurement/certificates/certificate.html", context)


@public
@never_cache
def pdf(request: HttpRequest, number: str) -> HttpResponse:
    shown = _certificate(number)
    make = own_rule_pdf if shown.own_rule_id else certificate_pdf
    content = make(shown, club_of(request), absolute_url(request, shown.get_absolute_url()))
    return pdf_response(content, f"{_('Certificate')} {shown.number} {shown.sail_number}")


@requires(Permission.MEASURE)
def issue(request: HttpRequest, pk: int) -> HttpResponse:
    measurement = get_object_or_404(Measurement, pk=pk)
    today = timezone.localdate()
    own = [each for each in measurement.boat.certificates.all() if each.line == measurement.line]
    last = next(iter(own), None)
    period = {"valid_from": today, "valid_until": season_end(today)}
    if like := next((each for each in own if each.number == request.GET.get("like")), None):
        last, period = (
            like,
            {"valid_from": max(today, like.valid_from), "valid_until": max(today, like.last_day)},
        )
    form = IssueForm(posted(request), initial=period | {"dispensations": last.dispensations if last else ""})
    if form.is_valid():
        with errors_on(form):
            issued = operations.issue_certificate(actor(request), measurement, **form.cleaned_data)
            messages.success(request, _("Certificate %(number)s is issued.") % {"number": issued.number})
            return redirect(issued)
    return form_page(
        request,
        form,
        _("Issue a certificate for %(boat)s") % {"boat": measurement.boat},
        measurement.boat.get_absolute_url(),
        "measurement/certificates/issue.html",
        **_issue_context(measurement, form),
    )


@requires(Permission.MEASURE, saves_form=False)
@require_POST
def issue_preview(request: HttpRequest, pk: int) -> HttpResponse:
    context = _issue_context(get_object_or_404(Measurement, pk=pk), IssueForm(request.POST))
    return render(request, "measurement/measuring/preview.html", context)


def _issue_context(measurement: Measurement, form: IssueForm) -> dict[str, Any]:
    form.is_valid()
    chosen = getattr(form, "cleaned_data", form.initial)
    first = chosen.get("valid_from") or timezone.localdate()
    outdated = operations.would_supersede(measurement, first, chosen.get("valid_until") or first)
    texts = [getattr(measurement.boat, name) for name in measurement.boat.printed]
    letters = letter_warnings([*texts, measurement.measured_by, chosen.get("dispensations", "")])
    return checked_preview(measurement, RuleVersion.in_force(first, measurement.own_rule_id)) | {
        "measurement": measurement,
        "period": (first, chosen.get("valid_until") or first),
        "outdated": outdated,
        "letters": letters,
    }


@requires(Permission.MEASURE)
def renew(request: HttpRequest, number: str) -> HttpResponse:
    old = _certificate(number)
    first = operations.renewal_start(old, timezone.localdate())
    form = PeriodForm(posted(request), initial={"valid_from": first, "valid_until": season_end(first)})
    if form.is_valid():
        with errors_on(form):
            issued = operations.renew_certificate(actor(request), old, **form.cleaned_data)
            messages.success(request, _("Certificate %(number)s is issued.") % {"number": issued.number})
            return redirect(issued)
    title = _("Renew the certificate of %(boat)s") % {"boat": old.boat}
    intro = _(
        "The same measurement, rated under the rule in force on the first day. "
        "The new certificate starts no sooner than the old one ends."
    )
    return form_page(request, form, title, old.get_absolute_url(), intro=intro, submit=_("Renew"))


@requires(Permission.MEASURE)
def withdraw(request: HttpRequest, number: str) -> HttpResponse:
    old = _certificate(number)
    form = WithdrawForm(
        operations.replaced_by(old),
        posted(request),
        initial={
            "from_day": timezone.localdate(),
            "reason": old.withdrawal_reason,
            "brings_back": bool(old.withdrawal_reason),
        },
    )
    if form.is_valid():
        with errors_on(form):
            from_day, reason = form.cleaned_data["from_day"], form.cleaned_data["reason"]
            if "brings_back" in request.POST:
                operations.withdraw_mistake(actor(request), old, reason)
            else:
                operations.withdraw_certificate(actor(request), old, from_day, reason)
            return redirect(old)
    return form_page(
        request,
        form,
        _("Withdraw certificate %(number)s") % {"number": old.number},
        old.get_absolute_url(),
        intro=_("This cannot be undone. Races that she has already sailed keep the rating they used."),
        submit=_("Withdraw"),
        dangerous=True,
    )
