"""When every sailor refreshes at once, a results page is made once a second and sent to them all.

It holds only what a view marked `@shared` gave to a visitor who was not logged in.
"""

import asyncio
import gzip
import time
from dataclasses import dataclass
from functools import lru_cache
from hashlib import sha256

from django.conf import settings
from django.urls import Resolver404, resolve

from handicap.club.access.middleware import wished_language
from handicap.site.server import Application, Event, Headers, Receive, Scope, Send, answer, cookies_of

FRESH_S = 1.0
USABLE_S = 2.0  # while one visitor's request is making the next
MOST_PAGES = 32

Key = tuple[str, bytes, str, bytes, str]


@dataclass(frozen=True)
class _Page:
    begun: float
    headers: Headers
    etag: bytes
    plain: bytes
    zipped: bytes


class SharedPages:
    def __init__(self, application: Application) -> None:
        self._application = application
        self._pages: dict[Key, _Page] = {}
        self._being_made: dict[Key, asyncio.Event] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        key = _key(scope)
        if key is None:
            return await self._application(scope, receive, send)
        page, made = self._pages.get(key), self._being_made.get(key)
        if page and time.monotonic() - page.begun <= (USABLE_S if made else FRESH_S):
            self._keep(key, page)  # what a crowd is reading is the last to make room
            return await _send(page, scope, send)
        if made is None:
            return await self._make(key, scope, receive, send)
        await made.wait()
        page = self._pages.get(key)
        return await (_send(page, scope, send) if page else self._application(scope, receive, send))

    async def _make(self, key: Key, scope: Scope, receive: Receive, send: Send) -> None:
        begun, events, page = time.monotonic(), list[Event](), None

        async def keep(event: Event) -> None:
            events.append(event)

        self._being_made[key] = asyncio.Event()
        try:
            whole = [header for header in scope["headers"] if header[0] != b"if-none-match"]
            await self._application({**scope, "headers": whole}, receive, keep)
            status, headers = events[0]["status"], events[0]["headers"]
            body = b"".join(event["body"] for event in events[1:])
            if status == 200 and b"set-cookie" not in dict(headers):
                page = await asyncio.to_thread(_page_of, begun, headers, body)
        finally:
            self._keep(key, page)
            self._being_made.pop(key).set()
        await (_send(page, scope, send) if page else answer(send, status, headers, body))

    def _keep(self, key: Key, page: _Page | None) -> None:
        self._pages.pop(key, None)
        if page:
            self._pages[key] = page
        if len(self._pages) > MOST_PAGES:
            del self._pages[next(iter(self._pages))]


def _page_of(begun: float, headers: Headers, body: bytes) -> _Page:
    etag = b'W/"%s"' % sha256(body).hexdigest()[:32].encode()
    kept = [header for header in headers if header[0] not in (b"content-length", b"etag")]
    return _Page(
        begun, [*kept, (b"etag", etag), (b"vary", b"Accept-Encoding")], etag, body, gzip.compress(body, 4)
    )


def _key(scope: Scope) -> Key | None:
    """None for a request whose answer may be personal."""
    if scope["method"] != "GET" or not is_shared(scope["path"]):
        return None
    headers = dict(scope["headers"])
    cookies = cookies_of(scope)
    if settings.SESSION_COOKIE_NAME in cookies or "messages" in cookies:
        return None
    accepted = b",".join(value for name, value in scope["headers"] if name == b"accept-language")
    language = wished_language(cookies.get(settings.LANGUAGE_COOKIE_NAME, ""), accepted.decode("latin-1"))
    return scope["scheme"], headers.get(b"host", b""), scope["path"], scope["query_string"], language


@lru_cache(maxsize=256)
def is_shared(path: str) -> bool:
    try:
        return hasattr(resolve(path).func, "is_shared")
    except Resolver404:
        return False


async def _send(page: _Page, scope: Scope, send: Send) -> None:
    asked = dict(scope["headers"])
    if asked.get(b"if-none-match") == page.etag:
        return await answer(send, 304, page.headers, b"")
    takes_gzip = b"gzip" in asked.get(b"accept-encoding", b"")
    body, encoding = (page.zipped, [(b"content-encoding", b"gzip")]) if takes_gzip else (page.plain, [])
    return await answer(send, 200, [*page.headers, *encoding, (b"content-length", b"%d" % len(body))], body)
