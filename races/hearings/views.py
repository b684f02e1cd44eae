"""The sailor's pages: sending something in, and following it through her private link."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from handicap.club.access.strangers import for_strangers, sender_of, token_of_form
from handicap.toolkit.pages import absolute_url, errors_on, errors_shown, form_page, is_id, posted
from races.common.chosen_boat import chosen_boat
from races.common.finding import find_race
from races.common.own_links import to_own_page
from races.common.retention import KEPT_DAYS
from races.hearings.forms import AskForm
from races.hearings.limits import has_begun, limits_to_show, loaded_starts
from races.hearings.operations import ask_to_withdraw, receive_case
from races.hearings.shown import shown_case
from races.models import Event
from races.models.hearings import Case


def _likely_parties(request: HttpRequest, event: Event) -> tuple[int | None, int | None]:
    """The row that she came from is her own, unless she has chosen another boat as hers."""
    entry_pk, boats = request.GET.get("entry", ""), event.entries.values_list("boat", flat=True)
    of_row = boats.filter(pk=entry_pk).first() if is_id(entry_pk) else None
    hers = boats.filter(boat=chosen_boat(request)).first() or of_row
    return hers, None if of_row == hers else of_row


@for_strangers
def ask(request: HttpRequest, pk: int) -> HttpResponse:
    race = find_race(request, pk)
    starts, case = list(loaded_starts(race=race)), Case(event=race.event, race=race)
    case.boat_id, case.against_id = _likely_parties(request, race.event)
    form, is_open = AskForm(posted(request), case), any(map(has_begun, starts))
    if is_open and form.is_valid():
        with errors_on(form):
            case.token = token_of_form(request)
            received = receive_case(sender_of(request), form.filled_in())
            return to_own_page(request, received.private_path, received.token)
    return form_page(
        request,
        form,
        _("Inquiry, protest or redress"),
        race.get_absolute_url(),
        "races/hearings/ask.html",
        race=race,
        is_open=is_open,
        kept_days=KEPT_DAYS,
        limits=limits_to_show(race.event, starts),
        submit=_("Send to the committee") if is_open else "",
    )


@for_strangers
def own_case(request: HttpRequest, token: str) -> HttpResponse:
    case = get_object_or_404(Case, token=token)
    if request.method == "POST":
        with errors_shown(request):
            ask_to_withdraw(sender_of(request), case)
            return redirect(case.private_path)
    context = {"shown": shown_case(case), "case": case, "link": absolute_url(request, case.private_path)}
    return render(request, "races/hearings/own_case.html", context)
