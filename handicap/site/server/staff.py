"""Telling the club's own people from visitors, before a request gets a thread. It grants no access."""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor

from django.conf import settings
from django.contrib.sessions.models import Session
from django.db import Error, close_old_connections
from django.utils import timezone

from handicap.club.tokens.authentication import token_in
from handicap.site.server import Scope, cookies_of
from races.line.passes import is_genuine

KNOWN_S = 3600
MOST_KNOWN = 1000

Credentials = tuple[str, str]  # a session's key, and an Authorization header


class Staff:
    """Anyone can send a cookie, so it is looked up. A genuine one is then remembered."""

    def __init__(self) -> None:
        self._known_until: dict[Credentials, float] = {}
        self._looker = ThreadPoolExecutor(1)

    async def sent(self, scope: Scope) -> bool:
        headers = dict(scope["headers"])
        if b"line-pass" in headers and is_genuine(headers[b"line-pass"].decode("latin-1")):
            return True
        session = cookies_of(scope).get(settings.SESSION_COOKIE_NAME, "")
        credentials = session, headers.get(b"authorization", b"").decode("latin-1")
        if not any(credentials):
            return False
        if self._known_until.get(credentials, 0) < time.monotonic():
            if not await asyncio.wrap_future(self._looker.submit(_are_genuine, *credentials)):
                return False
            if len(self._known_until) >= MOST_KNOWN:
                self._known_until.clear()
            self._known_until[credentials] = time.monotonic() + KNOWN_S
        return True


def _are_genuine(session: str, authorization: str) -> bool:
    """Only someone who logs in gets a session."""
    try:
        close_old_connections()
        is_open = Session.objects.filter(pk=session, expire_date__gt=timezone.now()).exists()
        return is_open or token_in(authorization) is not None
    except (Error, ValueError):  # the view will say what is wrong
        return False
    finally:
        close_old_connections()
