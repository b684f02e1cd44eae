"""A posted form is read, checked and saved in one transaction, and once however often it arrives."""

from collections.abc import Callable
from datetime import timedelta
from hashlib import sha256

from django.contrib import messages
from django.contrib.messages.storage.base import BaseStorage
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from handicap.club import audit
from handicap.club.models import SentForm
from handicap.club.pdf.letters import warnings_since
from handicap.club.writing import writing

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
            location = response.get("Location", request.get_full_path())
            SentForm.objects.create(key=key, location=location, messages=_said(request))
        return response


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
    return salted_hmac(
        "voorgift.sent", sent.digest(), algorithm="sha256"
    ).hexdigest()  # it may hold a password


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
    messages.info(request, _("This form had arrived already, so nothing was done twice."))
    return HttpResponseRedirect(first.location)
