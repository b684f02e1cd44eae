from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from handicap.club.access.guards import actor, requires, shared
from handicap.club.permissions import Permission
from handicap.sheets.writing import sailwave_csv
from handicap.toolkit.downloads import download
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import confirm_removal, errors_on, form_page, is_id, posted
from measurement.boats.register import certificates_of, declared_of
from measurement.boats.ticks import ticks_of
from measurement.models import Boat
from races.common.finding import find_event, manage_url
from races.entries import exports, operations
from races.entries.forms import EnterBoatsForm, EntryForm, plan_choices
from races.models import Entry, Event, Finish


@shared
def competitors(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    content = sailwave_csv(exports.competitors_sheet(event))
    return download(content, f"{event} Sailwave", "csv", "text/csv; charset=windows-1252")


@requires(Permission.RUN_RACES)
def enter_boats(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    form = EnterBoatsForm(event, posted(request), initial={"fleet": request.GET.get("fleet")})
    if form.is_valid():
        with errors_on(form):
            plans = {boat.pk: _chosen_plan(request, boat) for boat in form.cleaned_data["boats"]}
            _announce_entries(
                request, event, operations.enter_boats(actor(request), **form.cleaned_data, sail_plans=plans)
            )
            return redirect(manage_url(event))
    ticks = ticks_of(request, form.candidates, "pk")
    rules = set(event.fleets.values_list("own_rule", flat=True))
    certified = ((boat, [c for c in certificates_of(boat) if c.own_rule_id in rules]) for boat in ticks.shown)
    return form_page(
        request,
        form,
        _("Enter boats in %(event)s") % {"event": event},
        manage_url(event),
        "races/entries/enter_boats.html",
        submit=_("Enter the ticked boats"),
        ticks=ticks,
        boats=[
            (
                boat,
                own,
                plan_choices([c.sail_plan for c in own] + [r.sail_plan for r in declared_of(boat)]),
                _chosen_plan(request, boat),
            )
            for boat, own in certified
        ],
        ticked={int(pk) for pk in request.POST.getlist("boats") if is_id(pk)},
    )


def _chosen_plan(request: HttpRequest, boat: Boat) -> str:
    return request.POST.get(f"plan_{boat.pk}", "")


def _announce_entries(request: HttpRequest, event: Event, entries: list[Entry]) -> None:
    done = ngettext("%(count)s boat is entered.", "%(count)s boats are entered.", len(entries))
    messages.success(request, done % {"count": len(entries)})
    if entries:
        warn_of_late_entries(request, event)


def warn_of_late_entries(request: HttpRequest, event: Event) -> None:
    if event.publications.exists():
        late = _(
            "A late entry raises the DNC score of earlier races. "
            "Final ones change only when you publish that."
        )
        messages.warning(request, late)


@requires(Permission.RUN_RACES)
def edit_entry(request: HttpRequest, pk: int) -> HttpResponse:
    entry = get_object_or_404(Entry, pk=pk)
    form = edit_form(request, partial(EntryForm, instance=entry))
    if form.is_valid():
        with errors_on(form):
            chosen = form.cleaned_data
            also_in = list(chosen.get("also_in", ()))
            operations.save_entry(actor(request), entry, also_in, chosen["retime"], form.from_race)
            _announce_entry(request, entry, form)
            return redirect(manage_url(entry.event))
    return form_page(
        request, form, str(entry), manage_url(entry.event), remove=reverse("entry-remove", args=[pk])
    )


def _announce_entry(request: HttpRequest, entry: Entry, form: EntryForm) -> None:
    messages.success(request, _("Saved."))
    sailed = Finish.sailed().filter(entry=entry)
    if "fleet" in form.changed_data and entry.earlier_fleets:
        both = _(
            "She now counts as an entry of both fleets, and scores DNC in the races of the other. "
            "That raises what DNC scores in %(fleet)s, in earlier races too."
        )
        messages.warning(request, both % {"fleet": entry.fleet})
    if entry.withdrawn_from and sailed.filter(race__number__gte=entry.withdrawn_from).exists():
        messages.warning(request, _("She has results from that race on. They count until you clear them."))
    if sailed.exists() and {"sail_plan", *form.rating_fields} & set(form.changed_data):
        kept = _(
            "A race that she finished on another rating keeps that one, until you look up its ratings again."
        )
        messages.warning(request, kept)


@requires(Permission.RUN_RACES)
def delete_entry(request: HttpRequest, pk: int) -> HttpResponse:
    entry = get_object_or_404(Entry, pk=pk)
    remove = partial(operations.remove_entry, actor(request), entry)
    name = _("the entry of %(boat)s") % {"boat": entry.boat}
    return confirm_removal(request, name, remove, manage_url(entry.event))
