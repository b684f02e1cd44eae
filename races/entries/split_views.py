"""A suggested split into fleets, to be named and accepted."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.rule.fleets import SMALLEST_FLEET, SizedBoat
from handicap.rule.version import Rule
from handicap.toolkit.pages import errors_on, form_page, posted
from handicap.toolkit.wording import figure
from measurement.common.working import type_name
from measurement.models import RuleVersion
from races.common.finding import find_event, manage_url
from races.entries.split import split_fleets, suggested_fleets
from races.events.forms import LONGEST_FLEET_NAME

SIZES = (3, SMALLEST_FLEET, 6, 10)


@requires(Permission.RUN_RACES)
def split(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    smallest = next((size for size in SIZES if str(size) == request.GET.get("smallest")), SMALLEST_FLEET)
    day = event.next_race_day()
    rule, fleets = RuleVersion.in_force(day).rule, suggested_fleets(event, day, smallest)
    form = forms.Form(posted(request))
    # Named by their boats, so that a suggestion that changed meanwhile is not accepted unseen.
    names = [f"fleet_{fleet[0][0].pk}_{fleet[-1][0].pk}_{len(fleet)}" for fleet in fleets]
    for name, fleet in zip(names, fleets, strict=True):
        initial = _fleet_name([boat for _entry, boat in fleet], rule)
        form.fields[name] = forms.CharField(label=_("Name"), max_length=LONGEST_FLEET_NAME, initial=initial)
    if form.is_valid():
        with errors_on(form):
            named = zip(names, fleets, strict=True)
            chosen = [(form.cleaned_data[name], [entry for entry, _boat in fleet]) for name, fleet in named]
            split_fleets(actor(request), event, chosen)
            return redirect(manage_url(event))
    return form_page(
        request,
        form,
        _("Suggested fleets for %(event)s") % {"event": event},
        manage_url(event),
        "races/entries/split.html",
        intro=_(
            "By size first, because the formula holds best between boats of like length; "
            "then by type where there are boats enough. Give two fleets the same name to join them."
        ),
        fleets=[(form[name], fleet) for name, fleet in zip(names, fleets, strict=True)],
        sizes=SIZES,
        smallest=smallest,
        submit=_("Use these fleets"),
    )


def _fleet_name(boats: list[SizedBoat], rule: Rule) -> str:
    groups = {boat.group for boat in boats}
    kind = capfirst(type_name(groups.pop(), rule)) if len(groups) == 1 else _("Mixed")
    return f"{kind} {figure(boats[0].length_m, 2)}–{figure(boats[-1].length_m, 2)} m"
