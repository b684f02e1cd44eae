"""The audit trail, in the words of the forms."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.exceptions import FieldDoesNotExist
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from handicap.club.access.guards import requires
from handicap.club.models import AuditEntry, User
from handicap.club.permissions import Permission, Role
from handicap.toolkit import wording
from handicap.toolkit.pages import is_id, search_text

PER_PAGE = 50


@requires(Permission.READ_AUDIT_TRAIL)
def audit_trail(request: HttpRequest) -> HttpResponse:
    kinds = {
        model._meta.label_lower: model
        for model in apps.get_models()
        if model._meta.app_label in settings.OUR_APPS and "verbose_name" in model._meta.original_attrs
    }
    entries = AuditEntry.objects.all()
    if text := search_text(request):
        people = list(User.objects.filter(name__icontains=text).values_list("pk", flat=True))
        entries = entries.filter(models.Q(label__icontains=text) | models.Q(actor__in=people))
    if request.GET.get("kind") in kinds:
        entries = entries.filter(model=request.GET["kind"])
    # By "older than" and not by page number, which would count half a million rows for each page.
    before = request.GET.get("before", "")
    if is_id(before):
        entries = entries.filter(pk__lt=before)
    found = list(entries.values_list("pk", flat=True)[: PER_PAGE + 1])
    page, older = list(AuditEntry.objects.filter(pk__in=found[:PER_PAGE])), found[PER_PAGE:]
    names = {label: model._meta.verbose_name for label, model in kinds.items()}
    rows = [(entry, names.get(entry.model), list(_changes(entry, kinds.get(entry.model)))) for entry in page]
    return render(
        request, "club/trail/audit.html", {"rows": rows, "kinds": names, "before": older and page[-1].pk}
    )


def _changes(entry: AuditEntry, model: type[models.Model] | None) -> Iterator[tuple[str, str, str]]:
    for name in entry.before | entry.after:
        field = None
        with suppress(FieldDoesNotExist):
            field = model._meta.get_field(name) if model else None
        label = _("link to choose a password") if name == "password_link" else name
        before, after = _shown(entry.before.get(name), field), _shown(entry.after.get(name), field)
        if before or after:
            yield str(getattr(field, "verbose_name", label)), before, after


def _shown(value: Any, field: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, dict):
        return "; ".join(f"{key}: {text}" for key, part in value.items() if (text := _shown(part, None)))
    if isinstance(value, list):
        roles = dict(Role.choices) if getattr(field, "name", "") == "roles" else {}
        return ", ".join(str(roles[part]) if roles else _shown(part, None) for part in value)
    if isinstance(field, models.DateTimeField):
        instant = datetime.fromisoformat(value)
        return f"{wording.day(instant)} {wording.clock(instant)}"
    if isinstance(field, models.DateField):
        return wording.day(date.fromisoformat(value))
    if isinstance(field, models.DecimalField):
        return wording.figure(Decimal(value), 0)
    return str(dict(getattr(field, "flatchoices", ())).get(value, value))
