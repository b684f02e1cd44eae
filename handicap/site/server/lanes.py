"""Each kind of request has threads of its own, so that no kind queues behind another."""

import json
from typing import Any

from a2wsgi import WSGIMiddleware

from handicap.site.server import Application, Receive, Scope, Send, answer
from handicap.site.server.shared_pages import is_shared
from handicap.toolkit.downloads import CONTENT_TYPES

QUEUED_CHUNKS = 1000  # a few megabytes, so that a slow download holds no thread
# In both languages, because it is said before anything is known of the visitor.
TOO_BUSY = "Het is even erg druk. Probeer het zo nog eens. It is very busy. Try again in a moment."


class Lane:
    def __init__(self, application: Any, threads: int, most_waiting: float = float("inf")) -> None:
        self._application: Any = WSGIMiddleware(application, threads, QUEUED_CHUNKS)
        self._room = threads + most_waiting

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if self._room <= 0:
            return await _refuse(scope, send)
        self._room -= 1
        try:
            await self._application(scope, receive, send)
        finally:
            self._room += 1


async def _refuse(scope: Scope, send: Send) -> None:
    is_api = scope["path"].startswith("/api/")
    kind, text = (
        (b"application/json", json.dumps({"detail": TOO_BUSY})) if is_api else (b"text/plain", TOO_BUSY)
    )
    await answer(send, 503, [(b"content-type", kind), (b"retry-after", b"10")], text.encode())


def is_download(scope: Scope) -> bool:
    return scope["path"].rpartition(".")[2] in CONTENT_TYPES


def by_sharing(shared: Application, others: Application) -> Application:
    """A whole crowd waits for one shared page, so that does not queue behind each sailor's own."""

    async def choose(scope: Scope, receive: Receive, send: Send) -> None:
        await (shared if is_shared(scope["path"]) else others)(scope, receive, send)

    return choose


def by_kind(pages: Application, downloads: Application, posts: Application) -> Application:
    async def choose(scope: Scope, receive: Receive, send: Send) -> None:
        # A monitor must not take a crowd for a fault.
        is_urgent = scope["method"] not in ("GET", "HEAD") or scope["path"] == "/healthz"
        await (posts if is_urgent else downloads if is_download(scope) else pages)(scope, receive, send)

    return choose
