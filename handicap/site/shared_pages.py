"""When every sailor refreshes at once, a results page is made once a second and sent to them all.

It holds only what a view marked `@shared` gave to a visitor who was not logged in.
"""

import gzip
import time
from collections.abc import Iterable
from dataclasses import dataclass
from threading import Event, Lock
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings
from django.http import parse_cookie

from handicap.club.access import SHARED_HEADER
from handicap.club.middleware import wished_language

FRESH_S = 1.0
USABLE_S = 3.0  # while one visitor's request is making the next
WRITE_GOES_FIRST_S = 0.4
MOST_PAGES = 32

Headers = list[tuple[str, str]]
Key = tuple[str, str, str, str]


@dataclass(frozen=True)
class _Page:
    begun: float
    headers: Headers
    etag: str
    plain: bytes
    zipped: bytes


class SharedPages:
    def __init__(self, application: WSGIApplication) -> None:
        self._application = application
        self._pages: dict[Key, _Page] = {}
        self._making = Lock()
        self._last_write = Event(), 0.0

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ["REQUEST_METHOD"] == "POST":
            return self._write(environ, start_response)
        key = _key(environ)
        if key is None:
            return self._application(environ, start_response)
        page = self._pages.get(key)
        if page is None:
            return self._make(key, environ, start_response)
        written, deadline = self._last_write
        written.wait(max(deadline - time.monotonic(), 0))
        age = time.monotonic() - page.begun
        if age > FRESH_S and self._making.acquire(blocking=age > USABLE_S):
            try:
                if self._pages.get(key) in (page, None):
                    return self._make(key, environ, start_response)
                page = self._pages.get(key, page)
            finally:
                self._making.release()
        return _sent(page, environ, start_response)

    def _write(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        """A finish goes first: threads take turns, so busy readers would slow it tenfold."""
        written = Event()
        self._last_write = written, time.monotonic() + WRITE_GOES_FIRST_S
        try:
            return self._application(environ, start_response)
        finally:
            written.set()

    def _make(self, key: Key, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        begun, started = time.monotonic(), list[Any]()
        asked = dict(environ)
        if asked.get("HTTP_IF_NONE_MATCH", "").startswith("W/"):  # a tag of ours: the page is wanted whole
            del asked["HTTP_IF_NONE_MATCH"]
        body = self._application(asked, lambda *arguments: started.extend(arguments))  # type: ignore[arg-type]
        status, headers = started[:2]
        named = dict(headers)
        if not status.startswith("200") or SHARED_HEADER not in named or "Set-Cookie" in named:
            self._pages.pop(key, None)
            start_response(status, headers)
            return body
        plain = b"".join(body)
        body.close()  # type: ignore[attr-defined]
        kept = [
            (name, value) for name, value in headers if name not in (SHARED_HEADER, "Content-Length", "ETag")
        ]
        etag = f"W/{named['ETag']}"
        page = _Page(
            begun, [*kept, ("ETag", etag), ("Vary", "Accept-Encoding")], etag, plain, gzip.compress(plain, 4)
        )
        if key not in self._pages and len(self._pages) >= MOST_PAGES:
            self._pages.clear()
        self._pages[key] = page
        return _sent(page, environ, start_response)


def _key(environ: WSGIEnvironment) -> Key | None:
    """None for a request whose answer may be personal."""
    cookies = parse_cookie(environ.get("HTTP_COOKIE", ""))
    is_personal = (
        settings.SESSION_COOKIE_NAME in cookies or "messages" in cookies or "HTTP_AUTHORIZATION" in environ
    )
    if is_personal or environ["REQUEST_METHOD"] != "GET":
        return None
    language = wished_language(
        cookies.get(settings.LANGUAGE_COOKIE_NAME, ""), environ.get("HTTP_ACCEPT_LANGUAGE", "")
    )
    return environ.get("HTTP_HOST", ""), environ["PATH_INFO"], environ.get("QUERY_STRING", ""), language


def _sent(page: _Page, environ: WSGIEnvironment, start_response: StartResponse) -> list[bytes]:
    if environ.get("HTTP_IF_NONE_MATCH") == page.etag:
        start_response("304 Not Modified", list(page.headers))
        return []
    takes_gzip = "gzip" in environ.get("HTTP_ACCEPT_ENCODING", "")
    body, encoding = (page.zipped, [("Content-Encoding", "gzip")]) if takes_gzip else (page.plain, [])
    start_response("200 OK", [*page.headers, *encoding, ("Content-Length", str(len(body)))])
    return [body]
