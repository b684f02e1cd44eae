"""The rule's page and its versions."""

from datetime import date
from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, may, public, requires
from handicap.club.permissions import Permission
from handicap.club.saving.sent_forms import saved_already
from handicap.messages import InputError
from handicap.rule.formulas.file import written_rule
from handicap.rule.formulas.working import sample_fault
from handicap.toolkit.downloads import download
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import confirm_removal, errors_on, form_page, posted
from handicap.toolkit.wording import day
from measurement.boats.register import on_earlier_versions
from measurement.boats.ticks import MOST_SHOWN
from measurement.common.finding import usual_rule_pk
from measurement.common.working import BAND_NAMES, FORMULA
from measurement.models import OwnRule, RuleVersion
from measurement.rules.changes import (
    LARGE_PER_CENT,
    Summary,
    fleet_changes,
    slipped_constants,
    version_before,
)
from measurement.rules.finding import visible_versions
from measurement.rules.forms import AdoptionForm, RuleForm
from measurement.rules.operations import (
    adopt_rule,
    check_adoptable,
    digest_of,
    remove_rule_draft,
    save_rule_draft,
)


@public
def rule(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    today, visible = timezone.localdate(), visible_versions(request).select_related("own_rule")
    version = get_object_or_404(visible, pk=pk) if pk else RuleVersion.in_force(today, usual_rule_pk())
    # Each rule by the version in force, or else by its draft.
    fronts = {each.own_rule_id: each for each in visible.defer("parameters")}
    fronts |= {key: RuleVersion.in_force(today, key) for key in (None, *(r.pk for r in OwnRule.adopted()))}
    can_reissue = version.adopted_at and may(request, Permission.MEASURE)
    context: dict[str, object] = {
        "version": version,
        "rule": version.definition,
        "formula": FORMULA,
        "versions": visible.filter(own_rule=version.own_rule_id).defer("parameters"),
        "in_force": fronts[version.own_rule_id],
        "rules": [fronts[key] for key in sorted(fronts, key=lambda key: key or 0)],
        "count": on_earlier_versions(version, today).count() if can_reissue else 0,
    }
    if version.own_rule_id:
        context["samples"] = [
            (each, sample_fault(version.formulas, each)) for each in version.formulas.samples
        ]
        context["bands"] = [(BAND_NAMES[band.name], band.formula) for band in version.formulas.bands]
    return render(request, f"measurement/rules/{'own_rule' if version.own_rule_id else 'rule'}.html", context)


@public
def rule_file(request: HttpRequest, pk: int) -> HttpResponse:
    version = get_object_or_404(visible_versions(request).exclude(own_rule=None), pk=pk)
    return download(written_rule(version.formulas).encode(), version.name, "toml", "application/toml")


@requires(Permission.DRAFT_RULES)
def edit_draft(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    if pk:
        draft = source = get_object_or_404(RuleVersion, pk=pk, adopted_at=None)
        if draft.own_rule_id:
            return redirect("rule-own-edit", pk)
    else:
        source = RuleVersion.adopted().filter(own_rule=None)[0]
        draft = RuleVersion(effective_from=date(timezone.localdate().year + 1, 1, 1))
    make = partial(RuleForm, instance=draft, rule=source.rule)
    form = edit_form(request, make) if pk else make(posted(request))
    if form.is_bound and form.is_valid():
        with errors_on(form):
            alike = (
                each
                for each in RuleVersion.objects.filter(name=draft.name, own_rule=None)
                if each.rule == form.rule()
            )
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
    if draft.adopted_at:
        messages.info(request, _("%(name)s is adopted.") % {"name": draft})
        return redirect(draft)
    before, changes = version_before(draft), Summary.of(fleet_changes(draft), MOST_SHOWN)
    slipped = [] if draft.own_rule_id else slipped_constants(before.rule, draft.rule)
    large, unrated = changes.large, changes.unrated
    form = AdoptionForm(posted(request), digest_of(draft), has_doubts=bool(slipped or large or unrated))
    try:
        check_adoptable(draft)
        obstacle = None
    except InputError as error:
        obstacle = error.message
    if not obstacle and form.is_valid():
        with errors_on(form):
            adopted = adopt_rule(actor(request), draft)
            messages.success(request, _("%(name)s is adopted.") % {"name": draft})
            has_fleet = on_earlier_versions(adopted, timezone.localdate()).exists()
            return redirect("rule-reissue", pk) if has_fleet else redirect(draft)
    intro = _(
        "It will rate the certificates that start on or after %(day)s. Those that are issued already stay as "
        "they are until you reissue them. An adopted version cannot be changed."
    ) % {"day": day(draft.effective_from)}
    labels = {name: field.label for name, field in RuleForm.base_fields.items()}
    return form_page(
        request,
        form,
        _("Adopt %(name)s?") % {"name": draft},
        draft.get_absolute_url(),
        "measurement/rules/adopt.html",
        intro=intro,
        submit="" if obstacle else _("Adopt"),
        obstacle=obstacle,
        seen=digest_of(draft),
        before=before,
        changes=changes.first,
        not_shown=changes.boats - len(changes.first),
        slipped=[(labels.get(name, name), was, now) for name, was, now in slipped],
        large=large,
        limit=LARGE_PER_CENT,
        unrated=unrated,
    )
