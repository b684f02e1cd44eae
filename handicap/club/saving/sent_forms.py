"""A posted form is read, checked and saved in one transaction, and once however often it arrives."""

import json
from collections.abc import Callable, Iterable
from datetime import timedelta
from hashlib import sha256
from typing import TypeVar

from django.contrib import messages
from django.contrib.messages.storage.base import BaseStorage
from django.db import models
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from handicap.club.models import SentForm
from handicap.club.saving import audit
from handicap.club.saving.printed import warnings_since
from handicap.toolkit.writing import writing

Record = TypeVar("Record", bound=models.Model)

KEPT_FOR = timedelta(days=7)


def save_once(request: HttpRequest, respond: Callable[[], HttpResponseBase]) -> HttpResponseBase:
    key = _key(request)
    with writing():
        if key and (first := SentForm.objects.filter(pk=key).first()):
            return _as_before(request, first)
        before = audit.last_change()
        response = respond()
        for warning in warnings_since(before):
            messages.warning(request, warning)
        if key and (response.has_header("Location") or audit.last_change() != before):
            SentForm.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()
            said = _said(request) if response.has_header("Location") else []  # else the page has shown them
            SentForm.objects.create(
                key=key, location=response.get("Location", request.get_full_path()), messages=said
            )
        return response


def saved_already(
    request: HttpRequest, new: Record, among: Iterable[Record], *apart_from: str
) -> Record | None:
    """The record that equals a new one. Back fetches a form afresh, and the browser fills it in again."""
    if "came_back" not in request.POST or not new._state.adding:
        return None
    fields = [field for field in new._meta.fields if not field.primary_key and field.name not in apart_from]

    def values(record: Record) -> list[object]:
        stored = ((field, field.value_from_object(record)) for field in fields)
        return [json.dumps(v, sort_keys=True) if isinstance(f, models.JSONField) else v for f, v in stored]

    for record in among:
        if values(record) == values(new):
            _say_it_came_twice(request)
            return record
    return None


def _key(request: HttpRequest) -> str:
    """Django masks the CSRF token anew for each page, so equal posts come from one press of one button."""
    if "csrfmiddlewaretoken" not in request.POST:
        return ""
    sent = sha256(ascii((request.user.pk, request.get_full_path(), sorted(request.POST.lists()))).encode())
    for name in request.FILES:
        for file in request.FILES.getlist(name):
            for chunk in file.chunks():
                sent.update(chunk)
            file.seek(0)
    # Salted, because the form may hold a password.
    return salted_hmac("voorgift.sent", sent.digest(), algorithm="sha256").hexdigest()


def _said(request: HttpRequest) -> list[tuple[int, str]]:
    waiting = messages.get_messages(request)
    said = [(message.level, str(message)) for message in waiting]
    if isinstance(waiting, BaseStorage):
        waiting.used = False
    return said


def _as_before(request: HttpRequest, first: SentForm) -> HttpResponseBase:
    """She may never have seen the first answer, with its warnings."""
    waiting = _said(request)
    for level, text in first.messages:
        if (level, text) not in waiting:
            messages.add_message(request, level, text)
    _say_it_came_twice(request)
    return HttpResponseRedirect(first.location)


def _say_it_came_twice(request: HttpRequest) -> None:
    messages.info(request, _("This had been received already, so nothing was done twice."))
