"""Writes by people without an account: limited against floods, and never ahead of the committee.

A view checks the form first, so that nothing is locked while a page is made or a mistake is refused.
"""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import timedelta
from functools import wraps
from ipaddress import IPv6Address, ip_address, ip_network
from threading import RLock
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from handicap.club.access.guards import View, public
from handicap.club.models import StrangersWrite
from handicap.messages import InputError
from handicap.right_of_way import give_way
from handicap.toolkit.writing import writing

# Of each kind. A whole clubhouse shares one address.
MOST_FROM_ONE = {timedelta(minutes=10): 60, timedelta(days=1): 300}
MOST_FROM_ALL = {timedelta(hours=1): 600}
WAIT_S = 600
TOKEN_LENGTH = 32

_one_at_a_time = RLock()  # so that a finish never finds more than one of them ahead of it

writing_stranger: ContextVar["Sender | None"] = ContextVar("writing_stranger", default=None)


class Flood(InputError):
    pass


@dataclass
class Sender:
    digest: str
    is_flooding: bool = False
    gets_no_mail: bool = False  # the address that she gave has had too many


def sender_of(request: HttpRequest) -> Sender:
    if "sender" not in request.__dict__:
        network = _network(request.META.get("REMOTE_ADDR", ""))
        digest = salted_hmac("voorgift.sender", network, algorithm="sha256").hexdigest()
        request.__dict__["sender"] = Sender(digest)
    sender: Sender = request.__dict__["sender"]
    return sender


def _network(written: str) -> str:
    """One IPv6 connection has a whole /64 to choose from."""
    try:
        address = ip_address(written)
    except ValueError:
        return written
    if isinstance(address, IPv6Address):
        return str(address.ipv4_mapped or ip_network((int(address), 64), strict=False))
    return written


def for_strangers(view: View) -> View:
    """A public page that takes a form, or that a private link opens. No cache or search engine keeps it."""

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        sender = sender_of(request)
        response = view(request, *args, **kwargs)
        if sender.is_flooding:
            response.status_code, response["Retry-After"] = 429, str(WAIT_S)
        if sender.gets_no_mail and response.has_header("Location"):
            said = _("No mail is sent: that address has had too many today. So keep the link of this page.")
            messages.warning(request, said)
        add_never_cache_headers(response)
        response["X-Robots-Tag"] = "noindex"
        return response

    return public(guarded)


@contextmanager
def writing_for(sender: Sender, kind: str) -> Iterator[None]:
    """A `writing()` that raises `Flood` instead, without waiting for the lock."""
    with _one_at_a_time:
        refuse_flood(sender, kind)
        give_way()
        with writing():
            StrangersWrite.objects.create(kind=kind, sender=sender.digest)
            before = writing_stranger.set(sender)
            try:
                yield
            finally:
                writing_stranger.reset(before)


def refuse_flood(sender: Sender, kind: str) -> None:
    if _is_flood(sender, kind):
        sender.is_flooding = True
        raise Flood("Too much has been sent in a short time. Try again later, or ask the race committee.")


def _is_flood(sender: Sender, kind: str) -> bool:
    now, of_all = timezone.now(), StrangersWrite.objects.filter(kind=kind)
    return any(
        writes.filter(at__gt=now - period).count() >= most
        for writes, limits in ((of_all.filter(sender=sender.digest), MOST_FROM_ONE), (of_all, MOST_FROM_ALL))
        for period, most in limits.items()
    )


def new_token() -> str:
    return secrets.token_hex(TOKEN_LENGTH // 2)


def token_of_form(request: HttpRequest) -> str:
    """For a private link: the same when one press of a button arrives twice, and not to be guessed.

    Django masks the CSRF token anew for each page, so no other visitor can send the same form.
    """
    if "csrfmiddlewaretoken" not in request.POST:
        return new_token()
    sent = ascii((request.path, sorted(request.POST.lists())))
    return salted_hmac("voorgift.link", sent, algorithm="sha256").hexdigest()[:TOKEN_LENGTH]


def forget_senders() -> None:
    with writing():
        StrangersWrite.objects.filter(at__lt=timezone.now() - max(MOST_FROM_ONE)).delete()
