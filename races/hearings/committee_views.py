"""The committee's pages: what has come in, the hearing, the decision and the time limits."""

from collections import Counter
from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, requires
from handicap.club.mail.outbox import mail_is_on
from handicap.club.permissions import Permission
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import absolute_url, confirm_removal, errors_on, form_page, posted
from races.common.finding import find_event, find_race
from races.common.labels import race_title
from races.hearings import operations
from races.hearings.forms import CaseForm, HearingForm, LimitsForm, MinutesForm
from races.hearings.limits import Limit, has_begun, limits_of, loaded_starts
from races.hearings.mails import other_parties
from races.hearings.shown import shown_case, shown_cases
from races.models import Race
from races.models.hearings import Case


def _overview_url(event_pk: int) -> str:
    return reverse("event-cases", args=[event_pk])


@requires(Permission.RUN_RACES)
def overview(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    cases, starts = shown_cases(event, event.cases.all()), list(loaded_starts(race__event=event))
    limits: dict[Race, list[Limit]] = {}
    for limit in limits_of(event, [start for start in starts if has_begun(start)]):
        limits.setdefault(limit.start.race, []).append(limit)
    subjects = Counter(shown.case.subject for shown in cases)
    context = {
        "event": event,
        "waiting": [shown for shown in cases if not shown.case.outcome],
        "decided": [shown for shown in reversed(cases) if shown.case.outcome],
        "subjects_twice": {subject for subject, count in subjects.items() if count > 1},
        "races": list(reversed(limits.items())),
    }
    return render(request, "races/hearings/overview.html", context)


@requires(Permission.RUN_RACES)
def case(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Case, pk=pk)
    context = {"shown": shown_case(found), "case": found, "link": absolute_url(request, found.private_path)}
    return render(request, "races/hearings/case.html", context)


@requires(Permission.RUN_RACES)
def enter_case(request: HttpRequest, pk: int) -> HttpResponse:
    race = find_race(request, pk)
    form = CaseForm(posted(request), Case(event=race.event, race=race))
    title = _("%(race)s: enter one that came on paper") % {"race": race_title(race)}
    return _case_page(request, form, title, _overview_url(race.event_id))


@requires(Permission.RUN_RACES)
def edit_case(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Case, pk=pk)
    form = edit_form(request, partial(CaseForm, case=found))
    return _case_page(request, form, _("Change the kind or the boats"), found.get_absolute_url())


def _case_page(request: HttpRequest, form: CaseForm, title: str, back: str) -> HttpResponse:
    if form.is_valid():
        with errors_on(form):
            return redirect(operations.save_case(actor(request), form.filled_in()))
    return form_page(request, form, title, back)


@requires(Permission.RUN_RACES)
def remove_case(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Case, pk=pk)
    remove, shown = partial(operations.remove_case, actor(request), found), shown_case(found)
    name = f"{shown.title} ({shown.parties})"
    caution = _("Her private link stops working. To give her an answer, record it as withdrawn instead.")
    after = _overview_url(found.event_id)
    return confirm_removal(request, name, remove, found.get_absolute_url(), after, caution)


@requires(Permission.RUN_RACES)
def schedule(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Case, pk=pk)
    form = edit_form(request, partial(HearingForm, case=found))
    if form.is_valid():
        with errors_on(form):
            place = form.cleaned_data["place"]
            _announce_hearing(request, operations.schedule_hearing(actor(request), found, form.at, place))
            return redirect(found)
    intro = _("%(parties)s. The boats, the time and the place go on the notice board.")
    intro %= {"parties": shown_case(found).parties}
    return form_page(request, form, _("Schedule the hearing"), found.get_absolute_url(), intro=intro)


def _announce_hearing(request: HttpRequest, case: Case) -> None:
    messages.success(request, _("The schedule is on the notice board."))
    if case.against and not (mail_is_on() and other_parties(case).exists()):
        messages.warning(request, _("%(boat)s gets no mail, so tell her yourself.") % {"boat": case.against})
    others = case.event.cases.filter(outcome="", place__iexact=case.place).exclude(pk=case.pk)
    if case.hearing_at and others.filter(hearing_at=case.hearing_at).exists():
        messages.warning(request, _("Another hearing has the same time and place."))


@requires(Permission.RUN_RACES)
def protest_minutes(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    form = edit_form(request, partial(MinutesForm, instance=event))
    if form.is_valid():
        operations.set_protest_minutes(actor(request), event, form.cleaned_data["protest_minutes"])
        return redirect(_overview_url(pk))
    intro = _("For every race of %(event)s that has no limit of its own.") % {"event": event}
    return form_page(request, form, _("Protest time limit"), _overview_url(pk), intro=intro)


@requires(Permission.RUN_RACES)
def race_limit(request: HttpRequest, pk: int) -> HttpResponse:
    race = find_race(request, pk)
    form = edit_form(request, partial(LimitsForm, starts=list(loaded_starts(race=race))))
    if form.is_valid():
        operations.state_limits(actor(request), form.limits)
        return redirect(_overview_url(race.event_id))
    intro = _(
        'As 18:30, with "+1" or a date for a later day. '
        "Empty means %(minutes)s minutes after the fleet's last finish."
    ) % {"minutes": race.event.protest_minutes}
    title = f"{_('Protest time limit')}, {race_title(race)}"
    return form_page(request, form, title, _overview_url(race.event_id), intro=intro)
