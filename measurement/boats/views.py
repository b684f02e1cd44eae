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
from measurement.boats.duplicates import likely_twins
from measurement.boats.finding import boat_or_404
from measurement.boats.forms import BoatForm, type_choices
from measurement.boats.operations import remove_boat, save_boat
from measurement.common.finding import asked_rule
from measurement.models import Boat, OwnRule, RuleVersion


@public
def boats(request: HttpRequest) -> HttpResponse:
    today = timezone.localdate()
    rule = RuleVersion.in_force(today).rule
    rule_pk = own_rule.pk if (own_rule := asked_rule(request)) else None
    found = register.boats_with_ratings(today, rule_pk)
    found = register.with_standing(found, request.GET.get("standing", ""), today, rule_pk)
    found = register.matching(found, search_text(request), by_owner=may(request, Permission.EDIT_BOATS))
    if boat_type := request.GET.get("type", "").replace("\0", ""):
        members = next((group.members for group in rule.groups if group.name == boat_type), ())
        found = found.filter(type__in=(boat_type, *members))
    order = request.GET.get("sort", "sail")
    headings = {"sail": _("Sail no."), "name": _("Name"), "type": _("Type"), "tcf": _("TCF")}
    context = {
        "page": page_of(request, register.in_order(found, order, today, rule_pk)),
        "own_rules": OwnRule.adopted(),
        "own_rule": own_rule,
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
        "to_reissue": may(request, Permission.MEASURE) and register.versions_to_reach(today),
        "imports": imports_shown(request),
        "register_is_empty": not Boat.objects.exists(),
    }
    return render(request, "measurement/boats/boats.html", context)


@public
def boat(request: HttpRequest, pk: int) -> HttpResponse:
    today = timezone.localdate()
    shown = register.boats_with_ratings(today).filter(pk=pk).first()
    if shown is None:
        return redirect(boat_or_404(pk))
    certificates = list(shown.certificates.select_related("own_rule"))
    is_staff, own_rules = may(request, Permission.EDIT_BOATS), list(OwnRule.adopted())
    former = {str(name): name for name in reversed(shown.former_names.all()) if str(name) != str(shown)}
    context = {
        "boat": shown,
        "rule": RuleVersion.in_force(today).rule,
        "own_rules": own_rules,
        "former_names": former.values(),
        "twins": likely_twins(shown) if is_staff else (),
        "certificates": certificates,
        "declared": shown.declared_ratings.all(),
        "measurable": shown.type not in UNRATED_TYPES,
        "measurements": shown.measurements.select_related("own_rule")
        if may(request, Permission.MEASURE)
        else (),
        "certified": {certificate.measurement_id for certificate in certificates},
    }
    return render(request, "measurement/boats/boat.html", context)


@requires(Permission.EDIT_BOATS)
def edit_boat(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    known = get_object_or_404(Boat, pk=pk) if pk else None
    title = str(known) if known else _("Register a boat")
    earlier_owner = known and known.owner
    form = edit_form(request, partial(BoatForm, instance=known))
    if form.is_valid():
        with errors_on(form):
            saved = save_boat(actor(request), form.instance, form.cleaned_data.get("mends_a_slip", False))
            messages.success(request, _("%(boat)s is saved.") % {"boat": saved})
            kept = [name for name in Boat.CONTACT if name not in form.changed_data]
            if earlier_owner and earlier_owner != saved.owner and any(getattr(saved, name) for name in kept):
                messages.warning(
                    request, _("The owner has changed, but an email address or phone number has not.")
                )
            return redirect(saved)
    if known is None:
        return form_page(request, form, title, reverse("boats"))
    return form_page(request, form, title, known.get_absolute_url(), remove=reverse("boat-remove", args=[pk]))


@requires(Permission.EDIT_BOATS)
def delete_boat(request: HttpRequest, pk: int) -> HttpResponse:
    unwanted = get_object_or_404(Boat, pk=pk)
    remove = partial(remove_boat, actor(request), unwanted)
    return confirm_removal(request, unwanted, remove, unwanted.get_absolute_url(), reverse("boats"))
