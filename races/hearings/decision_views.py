"""Recording a decision, which in a final race also publishes the correction."""

from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.toolkit.pages import errors_on, form_page, posted
from races.decisions.operations import publish_correction
from races.decisions.preview import preview_of
from races.finishes.operations import finish_of
from races.hearings.deciding import Change, changes_of, record_decision
from races.hearings.decision_form import DecisionForm
from races.hearings.shown import shown_case
from races.models.hearings import Case
from races.models.recorded import Recorded
from races.publishing.views import announce_publication
from races.ratings.roster import roster


@requires(Permission.RUN_RACES)
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    case = get_object_or_404(Case, pk=pk)
    shown, runners, preview = shown_case(case), roster(case.race), None
    form = DecisionForm(posted(request), runners, shown)
    if form.is_valid() and not form.needs_confirming():
        record = partial(record_decision, actor(request), case, form.decision)
        changes = changes_of(case, form.decision, runners)
        for runner in form.penalised_outsiders():
            doubt = _("%(boat)s gets a penalty, but is no party to this. Is that the right boat?")
            messages.warning(request, doubt % {"boat": runner.entry.boat})
        with errors_on(form), form.refusals_in_rows():
            if any(change.runner.start.is_final for change in changes):
                preview = preview_of(request, case.event, record)
            if preview is None:
                record()
                return _done(request, case, changes)
            if preview.is_confirmed:
                reason, seen = form.cleaned_data["reason"], preview.outcome.digest
                announce_publication(
                    request, publish_correction(actor(request), case.event, record, reason, seen)
                )
                return _done(request, case, changes)
        form.queries.clear()
    return form_page(
        request,
        form,
        _("Revise the decision") if case.outcome else _("Record the decision"),
        case.get_absolute_url(),
        "races/hearings/decide.html",
        shown=shown,
        case=case,
        event=case.event,
        preview=preview,
        is_final=any(runner.start.is_final for runner in runners),
        has_lapsed=len(form.standing) < len(shown.measures),
    )


def _done(request: HttpRequest, case: Case, changes: list[Change]) -> HttpResponse:
    said = [_("The decision is recorded.")]
    for entry in (change.runner.entry for change in changes):
        result = Recorded.of(finish_of(case.race, entry))
        said.append(_("%(boat)s now has %(result)s.") % {"boat": entry.boat, "result": result})
    messages.success(request, " ".join(said))
    return redirect(case)
