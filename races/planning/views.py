"""Each of these forms shows what it will do. A post with `preview` only shows."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.toolkit.pages import errors_on, form_page, posted
from handicap.toolkit.wording import translated
from races.common.finding import find_event, listed_races, manage_url
from races.models import Fleet
from races.models.results import KeptRating
from races.planning import copies, operations
from races.planning.forms import CarryForm, CopyForm, RemoveRacesForm, RunForm
from races.planning.runs import MOST_RACES, digest_of, gaps_in, slots_of
from races.ratings.book import RatingBook, carried_ratings, rating_in


def _confirms(request: HttpRequest) -> bool:
    return request.method == "POST" and "preview" not in request.POST


@requires(Permission.RUN_RACES)
def add_run(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    form, slots = RunForm(event, posted(request)), []
    if form.is_valid():
        with errors_on(form):
            run = form.run()
            skipped = form.skipped() | (gaps_in(slots_of(event, run, form.skipped())) - form.ticked())
            slots = slots_of(event, run, skipped)
            if _confirms(request):
                count = len(
                    operations.add_run(actor(request), event, run, skipped, request.POST.get("seen", ""))
                )
                added = ngettext("%(count)s race is added.", "%(count)s races are added.", count)
                messages.success(request, added % {"count": count})
                return redirect(manage_url(event))
    new = [slot for slot in slots if slot.number]
    return form_page(
        request,
        form,
        _("Add a run of races"),
        manage_url(event),
        "races/planning/run.html",
        submit=_("Add these races"),
        event=event,
        slots=slots,
        added=new,
        comes_between=bool(new) and event.races.filter(date__gt=new[0].day).exists(),
        seen=digest_of(slots),
        # While a field is at fault there is no list, and what was unticked must outlast that.
        listed=[slot.key for slot in slots if not slot.exists] if slots else sorted(form.skipped()),
        most=MOST_RACES,
    )


@requires(Permission.RUN_RACES)
def remove_races(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    form = RemoveRacesForm(event, posted(request))
    if form.is_valid():
        with errors_on(form):
            races = list(form.cleaned_data["races"])
            operations.remove_races(actor(request), races)
            removed = ngettext("%(count)s race is removed.", "%(count)s races are removed.", len(races))
            messages.success(request, removed % {"count": len(races)})
            return redirect(manage_url(event))
    unsailed = list(listed_races(form.unsailed.all()))
    return form_page(
        request,
        form,
        _("Remove races"),
        manage_url(event),
        "races/planning/remove_races.html",
        submit=_("Remove the ticked races") if unsailed else "",
        dangerous=True,
        event=event,
        races=unsailed,
        ticked=request.POST.getlist("races"),
    )


@requires(Permission.RUN_RACES)
def copy_event(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    form, races = CopyForm(event, posted(request)), []
    if form.is_valid() and _confirms(request):
        with errors_on(form):
            form.cleaned_data.setdefault("first_date", None)
            copied = operations.copy_event(actor(request), event, **form.cleaned_data)
            messages.success(request, _("This is the copy of %(event)s.") % {"event": event})
            if copied.remarks:
                messages.warning(request, " ".join(map(translated, copied.remarks)))
            return redirect(manage_url(copied.event))
    if first_day := form.first_day():
        with errors_on(form):
            races = copies.moved_races(event, first_day)
    wants_entries = form.is_bound and form.cleaned_data.get("entries")
    return form_page(
        request,
        form,
        _("Copy %(event)s") % {"event": event},
        manage_url(event),
        "races/planning/copy.html",
        submit=_("Make the copy"),
        races=races,
        remarks=copies.returning_entries(event, form.cleaned_data.get("given_ratings", False))[1]
        if wants_entries
        else (),
    )


@requires(Permission.RUN_RACES)
def carry_over(request: HttpRequest, pk: int) -> HttpResponse:
    fleet = get_object_or_404(Fleet, pk=pk)
    form = CarryForm(fleet, posted(request))
    earlier = form.cleaned_data["earlier"] if form.is_valid() else fleet.carries_over_from
    seen, is_sailed = (
        str(earlier.pk if earlier else 0),
        fleet.event.races.filter(starts__has_results=True).exists(),
    )
    if form.is_valid() and _confirms(request):
        if is_sailed and request.POST.get("seen") != seen:
            form.add_error(
                None, _("Not saved yet, because this changes results. Check the list and save again.")
            )
        else:
            with errors_on(form):
                operations.carry_handicaps_over(actor(request), fleet, earlier)
                messages.success(request, _("Saved."))
                return redirect(manage_url(fleet.event))
    return form_page(
        request,
        form,
        _("Carry handicaps over into %(fleet)s") % {"fleet": fleet},
        manage_url(fleet.event),
        "races/planning/carry_over.html",
        event=fleet.event,
        boats=_first_handicaps(fleet, earlier),
        is_sailed=is_sailed,
        seen=seen,
    )


def _first_handicaps(
    fleet: Fleet, earlier: Fleet | None
) -> list[tuple[str, KeptRating | None, KeptRating | None]]:
    """What each boat starts the series on: as it is now, and when it carries over from `earlier`."""
    book, first_race = RatingBook(fleet.event), fleet.event.races.order_by("date").first()
    day = first_race.date if first_race else fleet.event.next_race_day()
    members = [entry for entry in book.entries if fleet.includes(entry)]
    carried = carried_ratings(earlier, [entry.boat_id for entry in members], fleet.event) if earlier else {}
    rows = []
    for entry in members:
        now = book.on(day, entry)
        then = {key: rating for key, rating in now.items() if key != fleet.carried_key}
        then |= {fleet.carried_key: carried[entry.boat_id]} if entry.boat_id in carried else {}
        rows.append((str(entry.boat), rating_in(fleet, now), rating_in(fleet, then)))
    return rows
