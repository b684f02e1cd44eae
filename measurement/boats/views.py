"""The register, and a boat's page."""

from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, may, public, requires
from handicap.club.imports.taking_back import imports_shown
from handicap.club.permissions import Permission
from handicap.rule.version import UNRATED_TYPES
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import confirm_removal, errors_on, form_page, page_of, search_text
from measurement.boats import register
from measurement.boats.forms import BoatForm, type_choices
from measurement.boats.operations import remove_boat, save_boat
from measurement.models import Boat, RuleVersion


@public
def boats(request: HttpRequest) -> HttpResponse:
    today = timezone.localdate()
    rule = RuleVersion.in_force(today).rule
    found = register.with_standing(register.boats_with_ratings(today), request.GET.get("standing", ""), today)
    found = register.matching(found, search_text(request), by_owner=may(request, Permission.EDIT_BOATS))
    if boat_type := request.GET.get("type", "").replace("\0", ""):
        members = next((group.members for group in rule.groups if group.name == boat_type), ())
        found = found.filter(type__in=(boat_type, *members))
    order = request.GET.get("sort", "sail")
    headings = {"sail": _("Sail no."), "name": _("Name"), "type": _("Type"), "tcf": _("TCF")}
    context = {
        "page": page_of(request, register.in_order(found, order, today)),
        "rule": rule,
        "types": type_choices(rule),
        "order": order,
        "columns": [(key, text, f"-{key}" if order == key else key) for key, text in headings.items()],
        "standings": {
            "": _("All boats"),
            "certified": _("With a valid certificate"),
            "declared": _("With a declared rating"),
            "unrated": _("Without a valid rating"),
            "inactive": _("No longer racing here"),
        },
        "uncertified": may(request, Permission.MEASURE) and register.uncertified_measurements().count(),
        "imports": imports_shown(request),
        "register_is_empty": not Boat.objects.exists(),
    }
    return render(request, "measurement/boats/boats.html", context)


@public
def boat(request: HttpRequest, pk: int) -> HttpResponse:
    today = timezone.localdate()
    shown = get_object_or_404(register.boats_with_ratings(today), pk=pk)
    certificates = list(shown.certificates.select_related("rule_version"))
    context = {
        "boat": shown,
        "rule": RuleVersion.in_force(today).rule,
        "certificate": register.certificate_of(shown),
        "certificates": certificates,
        "declared": shown.declared_ratings.all(),
        "measurable": shown.type not in UNRATED_TYPES,
        "measurements": shown.measurements.all() if may(request, Permission.MEASURE) else (),
        "certified": {certificate.measurement_id for certificate in certificates},
    }
    return render(request, "measurement/boats/boat.html", context)


@requires(Permission.EDIT_BOATS)
def edit_boat(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    known = get_object_or_404(Boat, pk=pk) if pk else None
    title = str(known) if known else _("Register a boat")
    form = edit_form(request, partial(BoatForm, instance=known))
    if form.is_valid():
        with errors_on(form):
            saved = save_boat(actor(request), form.instance)
            messages.success(request, _("%(boat)s is saved.") % {"boat": saved})
            return redirect(saved)
    if known is None:
        return form_page(request, form, title, reverse("boats"))
    return form_page(request, form, title, known.get_absolute_url(), remove=reverse("boat-remove", args=[pk]))


@requires(Permission.EDIT_BOATS)
def delete_boat(request: HttpRequest, pk: int) -> HttpResponse:
    unwanted = get_object_or_404(Boat, pk=pk)
    remove = partial(remove_boat, actor(request), unwanted)
    return confirm_removal(request, unwanted, remove, unwanted.get_absolute_url(), reverse("boats"))
