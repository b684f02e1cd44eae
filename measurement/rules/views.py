"""The rule's page and its versions."""

from datetime import date
from functools import partial

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, public, requires
from handicap.club.permissions import Permission
from handicap.club.saving.sent_forms import saved_already
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import confirm_removal, errors_on, form_page, posted
from handicap.toolkit.wording import day
from measurement.common.working import FORMULA
from measurement.models import RuleVersion
from measurement.rules.finding import visible_versions
from measurement.rules.forms import RuleForm
from measurement.rules.operations import adopt_rule, remove_rule_draft, save_rule_draft


@public
def rule(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    versions = visible_versions(request)
    in_force = RuleVersion.in_force(timezone.localdate())
    version = get_object_or_404(versions, pk=pk) if pk else in_force
    context = {"version": version, "rule": version.rule, "versions": versions, "in_force": in_force}
    return render(request, "measurement/rules/rule.html", context | {"formula": FORMULA})


@requires(Permission.DRAFT_RULES)
def edit_draft(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    if pk:
        draft = source = get_object_or_404(RuleVersion, pk=pk, adopted_at=None)
    else:
        source = RuleVersion.adopted()[0]
        draft = RuleVersion(effective_from=date(timezone.localdate().year + 1, 1, 1))
    make = partial(RuleForm, instance=draft, rule=source.rule)
    form = edit_form(request, make) if pk else make(posted(request))
    if form.is_bound and form.is_valid():
        with errors_on(form):
            alike = (each for each in RuleVersion.objects.filter(name=draft.name) if each.rule == form.rule())
            twin = saved_already(request, draft, alike, "parameters")
            saved = twin or save_rule_draft(actor(request), draft, form.rule())
            messages.success(request, _("Saved."))
            return redirect(saved)
    return form_page(
        request,
        form,
        _("Draft a version of the rule"),
        source.get_absolute_url(),
        "measurement/rules/rule_form.html",
        intro=_("A draft changes nothing until an administrator adopts it."),
        submit=_("Save the draft"),
        remove=reverse("rule-remove", args=[pk]) if pk else "",
    )


@requires(Permission.DRAFT_RULES)
def delete_draft(request: HttpRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(RuleVersion, pk=pk)
    remove = partial(remove_rule_draft, actor(request), draft)
    return confirm_removal(request, draft, remove, draft.get_absolute_url(), reverse("rule"))


@requires(Permission.ADOPT_RULES)
def adopt(request: HttpRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(RuleVersion, pk=pk)
    form = forms.Form(posted(request))
    if form.is_valid():
        with errors_on(form):
            adopt_rule(actor(request), draft)
            messages.success(request, _("%(name)s is adopted.") % {"name": draft})
            return redirect(draft)
    intro = _(
        "It will rate the certificates that start on or after %(day)s and are issued from now on. "
        "Issued certificates and past races stay as they are. An adopted version cannot be changed."
    ) % {"day": day(draft.effective_from)}
    title = _("Adopt %(name)s?") % {"name": draft}
    return form_page(request, form, title, draft.get_absolute_url(), intro=intro, submit=_("Adopt"))
