"""The server. Import this after `django.setup()`."""

import gc
import socket
import sys
from contextlib import suppress
from importlib import import_module

import uvicorn
from django.conf import settings
from django.urls import get_resolver

from handicap.site.server import Application, Receive, Scope, Send
from handicap.site.server.accepting import TirelessServer
from handicap.site.server.lanes import Lane, by_kind, by_sharing
from handicap.site.server.protocol import LimitedHeads
from handicap.site.server.shared_pages import SharedPages
from handicap.site.server.staff import Staff
from handicap.site.server.staff_first import StaffFirst, giving_way
from handicap.site.server.whole_requests import WholeRequests
from handicap.site.wsgi import application as django

OPEN_FILES = 10_000
# Python's 5 ms would make every query wait that long for a thread that is busy calculating.
# Windows waits in whole milliseconds, and would spin on less than one.
SWITCH_THREADS_S = 0.001 if sys.platform == "win32" else 0.0005


def make_application() -> Application:
    """Visitors have few threads and a short queue, so that a crowd takes little from the committee."""
    yielding = giving_way(django)
    staff = by_kind(pages=Lane(django, 4), downloads=Lane(django, 2), posts=Lane(django, 4))
    visitors = by_kind(
        pages=by_sharing(Lane(yielding, 2, most_waiting=2000), Lane(yielding, 1, most_waiting=2000)),
        downloads=Lane(yielding, 1, most_waiting=50),
        posts=Lane(yielding, 2, most_waiting=200),
    )
    application = WholeRequests(StaffFirst(Staff().sent, staff, SharedPages(visitors)))

    async def behind_tls(scope: Scope, receive: Receive, send: Send) -> None:
        await application({**scope, "scheme": "https"}, receive, send)

    return behind_tls if settings.BEHIND_TLS else application


def serve(listener: socket.socket) -> None:
    get_resolver().reverse_dict  # noqa: B018  # loads the views now, not in the first visitor's time
    gc.freeze()  # what is loaded by now stays, so no collection need pause to look at it
    _allow_many_connections()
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
    TirelessServer(config, listener).run()


def _allow_many_connections() -> None:
    """Each phone keeps one open, and a process may start with room for only 256 files."""
    if sys.platform != "win32":
        resource = import_module("resource")
        now, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(now, min(most, OPEN_FILES)), most))
