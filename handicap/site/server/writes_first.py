"""A finish goes before the crowd that is reading the results."""

import asyncio
import time
from collections.abc import Callable, Iterable
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.db import connection

from handicap.club.right_of_way import give_way, readers_may_go
from handicap.site.server import Application, Receive, Scope, Send

LONGEST_TURN_S = 0.1


class WritesFirst:
    """After each turn the readers get as long, so that a stream of writes cannot shut them out."""

    def __init__(self, reading: Application, writing: Application) -> None:
        self._reading, self._writing = reading, writing
        self._turn: asyncio.Event | None = None
        self._next_turn_at = 0.0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["method"] in ("GET", "HEAD"):
            if self._turn:
                await self._turn.wait()
            return await self._reading(scope, receive, send)
        began = time.monotonic()
        if self._turn or began < self._next_turn_at:
            return await self._writing(scope, receive, send)
        self._turn = turn = asyncio.Event()
        readers_may_go.clear()

        def end_turn() -> None:
            if self._turn is turn:
                self._turn, self._next_turn_at = None, 2 * time.monotonic() - began
                readers_may_go.set()
                turn.set()

        asyncio.get_running_loop().call_later(LONGEST_TURN_S, end_turn)
        try:
            return await self._writing(scope, receive, send)
        finally:
            end_turn()


def giving_way(application: WSGIApplication) -> WSGIApplication:
    """Before each query."""

    def after_any_write(execute: Callable[..., Any], *arguments: Any) -> Any:
        give_way()
        return execute(*arguments)

    def respond(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        with connection.execute_wrapper(after_any_write):
            return application(environ, start_response)

    return respond
