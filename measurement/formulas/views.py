"""The editor of an own rule, and taking over the register's sizes."""

from datetime import date

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.messages import InputError
from handicap.rule.formulas.file import SHIPPED, shipped_rule
from handicap.rule.formulas.model import FormulaRule, Step
from handicap.toolkit.pages import errors_on, form_page, is_id, posted
from handicap.toolkit.wording import figure
from measurement.formulas.forms import HeadForm, RuleFileForm
from measurement.formulas.operations import sizes_to_take, take_sizes
from measurement.formulas.rows import COLUMNS, Row, posted_rows, rows_of, sizes_text
from measurement.formulas.trial import Trial
from measurement.models import RuleVersion
from measurement.rules.operations import digest_of, save_formula_draft


def _starting_point(request: HttpRequest, pk: int | None) -> tuple[RuleVersion, FormulaRule]:
    """The draft, and the rule that the editor opens with."""
    own, today = RuleVersion.objects.exclude(own_rule=None), timezone.localdate()
    if pk:
        draft = get_object_or_404(own, pk=pk)
        return draft, draft.formulas
    if like := request.GET.get("like", ""):
        if not is_id(like):
            raise Http404
        source = get_object_or_404(own, pk=like)
        return RuleVersion(
            own_rule=source.own_rule, effective_from=date(today.year + 1, 1, 1)
        ), source.formulas
    if request.GET.get("from") in SHIPPED:
        return RuleVersion(effective_from=today), shipped_rule(request.GET["from"])
    sizes = shipped_rule("before-1963").inputs
    return RuleVersion(effective_from=today), FormulaRule("", sizes, (Step("tcf", "0.6 + 0.04 * length_m"),))


@requires(Permission.DRAFT_RULES)
def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    draft, rule = _starting_point(request, pk)
    sent, seen = posted(request), digest_of(draft)
    if draft.adopted_at and sent is None:
        return redirect(draft)
    upload = RuleFileForm(sent, request.FILES) if "upload" in request.POST else RuleFileForm()
    if upload.is_valid():
        rule = upload.cleaned_data["file"]
        messages.info(request, _("The file is read, but not saved yet. Look it over, and save the draft."))
    sent = None if upload.is_bound else sent
    form = HeadForm(sent, draft, rule)
    trial = Trial(form.head(), rows_of(rule) if sent is None else posted_rows(sent), form.sizes_for)
    if form.is_valid() and "try" not in request.POST:
        with errors_on(form):
            return redirect(_save(request, draft, form, trial))
    return form_page(
        request,
        form,
        _("Draft a version of %(rule)s") % {"rule": draft.own_rule}
        if draft.own_rule
        else _("A rule of your own"),
        draft.get_absolute_url() if pk else reverse("rule"),
        "measurement/formulas/editor.html",
        submit=_("Save the draft"),
        remove=reverse("rule-remove", args=[pk]) if pk else "",
        trial=trial,
        trial_url=reverse("rule-own-try", args=[pk] if pk else []),
        blank={section: Row(section) for section in COLUMNS},
        upload=upload,
        examples=[] if draft.own_rule else [(name, shipped_rule(name).name) for name in SHIPPED],
        seen=seen,
    )


def _save(request: HttpRequest, draft: RuleVersion, form: HeadForm, trial: Trial) -> RuleVersion:
    if not trial.can_be_saved:
        raise InputError("Not saved yet. %(cause)s", cause=trial.headline)
    if draft.pk and not draft.adopted_at and request.POST.get("seen", digest_of(draft)) != digest_of(draft):
        raise InputError(
            "Not saved yet. Meanwhile this draft was saved elsewhere. "
            "Look at that in another tab, or save again to replace it by yours."
        )
    draft.name, draft.effective_from = form.cleaned_data["version_name"], form.cleaned_data["effective_from"]
    saved = save_formula_draft(actor(request), draft, trial.rule)
    messages.success(request, _("Saved."))
    return saved


@requires(Permission.DRAFT_RULES, saves_form=False)
@require_POST
def try_out(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    """The outcomes are in the order of the rows on the page."""
    form = HeadForm(request.POST, *_starting_point(request, pk))
    trial = Trial(form.head(), posted_rows(request.POST), form.sizes_for)
    outcomes = {section: [(row.outcome, row.tone) for row in rows] for section, rows in trial.rows.items()}
    headline = {"tcf": figure(trial.tcf) or "–", "headline": trial.headline, "sizes": sizes_text(trial.sizes)}
    return JsonResponse({"outcomes": outcomes, **headline})


@requires(Permission.MEASURE)
def sizes(request: HttpRequest, pk: int) -> HttpResponse:
    version = get_object_or_404(RuleVersion.adopted().exclude(own_rule=None), pk=pk)
    form = forms.Form(posted(request))
    if form.is_valid():
        if count := take_sizes(actor(request), version, set(request.POST.getlist("boats"))):
            messages.success(request, _("Measurements added: %(count)s.") % {"count": count})
            return redirect("certificate-issue-fleet")
        form.add_error(None, _("Tick at least one boat."))
    candidates, title = sizes_to_take(version), _("Use the sizes in the register")
    lacking = {
        each.name
        for copy, _change in candidates.values()
        for each in version.formulas.inputs
        if each.name not in copy.inputs
    }
    return form_page(
        request,
        form,
        title,
        version.get_absolute_url(),
        "measurement/formulas/sizes.html",
        submit=_("Use these sizes") if candidates else "",
        candidates=candidates,
        defaulted=[each for each in version.formulas.inputs if each.name in lacking],
    )
