"""The server. Import this after `django.setup()`."""

import gc
import socket
import sys
from contextlib import suppress
from importlib import import_module
from typing import Any

import uvicorn
from a2wsgi import WSGIMiddleware
from django.conf import settings
from django.urls import get_resolver

from handicap.site.server import Application, Receive, Scope, Send
from handicap.site.server.protocol import LimitedHeads
from handicap.site.server.shared_pages import SharedPages
from handicap.site.server.whole_requests import WholeRequests
from handicap.site.server.writes_first import WritesFirst, giving_way
from handicap.site.wsgi import application as django

READERS, WRITERS = 4, 4
OPEN_FILES = 10_000
QUEUED_CHUNKS = 1000  # a few megabytes, so that a slow download holds no thread
# Python's 5 ms would make every query wait that long for a thread that is busy calculating.
SWITCH_THREADS_S = 0.0005


def make_application() -> Application:
    """Writes have threads of their own, so that a finish never queues behind readers."""
    reading, writing = _in_threads(giving_way(django), READERS), _in_threads(django, WRITERS)
    application = WholeRequests(WritesFirst(SharedPages(reading), writing))

    async def behind_tls(scope: Scope, receive: Receive, send: Send) -> None:
        await application({**scope, "scheme": "https"}, receive, send)

    return behind_tls if settings.BEHIND_TLS else application


def _in_threads(application: Any, threads: int) -> Any:
    return WSGIMiddleware(application, threads, QUEUED_CHUNKS)


def serve(listener: socket.socket) -> None:
    get_resolver().reverse_dict  # noqa: B018  # loads the views now, not in the first visitor's time
    gc.freeze()  # what is loaded by now stays, so no collection need pause to look at it
    _allow_many_connections()
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each answer waits 40 ms
    sys.setswitchinterval(SWITCH_THREADS_S)
    config = uvicorn.Config(
        make_application(),
        interface="asgi3",
        http=LimitedHeads,
        lifespan="off",
        ws="none",
        log_config=None,
        access_log=False,
        server_header=False,
        timeout_keep_alive=30,  # a live page asks again every 5 or 15 seconds
        timeout_graceful_shutdown=10,
        proxy_headers=settings.BEHIND_TLS,
        forwarded_allow_ips=["127.0.0.1", "::1"],
    )
    uvicorn.Server(config).run([listener])


def _allow_many_connections() -> None:
    """Each phone keeps one open, and a process may start with room for only 256 files."""
    if sys.platform != "win32":
        resource = import_module("resource")
        now, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(now, min(most, OPEN_FILES)), most))
