"""The committee goes before the crowd that is reading the results."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Iterable
from dataclasses import dataclass
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.db import connection

from handicap.right_of_way import as_visitor, give_way, visitors_may_go
from handicap.site.server import Application, Receive, Scope, Send
from handicap.site.server.lanes import is_download

LONGEST_TURN_S = 0.5


@dataclass(frozen=True)
class _Turn:
    began: float
    limit: asyncio.TimerHandle
    ended: asyncio.Event


class StaffFirst:
    """Visitors pause during a request of the staff. Over any longer stretch they get half of the time."""

    def __init__(
        self, is_staff: Callable[[Scope], Awaitable[bool]], staff: Application, visitors: Application
    ) -> None:
        self._is_staff, self._staff, self._visitors = is_staff, staff, visitors
        self._serving = 0
        self._turn: _Turn | None = None
        self._repaid_at = 0.0  # by when the visitors will have had as long as they waited

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not await self._is_staff(scope):
            if self._turn:
                await self._turn.ended.wait()
            return await self._visitors(scope, receive, send)
        if is_download(scope):
            return await self._staff(scope, receive, send)
        self._begin_turn()
        self._serving += 1
        try:
            return await self._staff(scope, receive, send)
        finally:
            self._serving -= 1
            # The page after a form can be asked for before the form's own request has ended.
            if not self._serving:
                self._end_turn()

    def _begin_turn(self) -> None:
        now = time.monotonic()
        allowed_s = LONGEST_TURN_S - max(self._repaid_at - now, 0)
        if self._turn is None and allowed_s > 0:
            self._turn = _Turn(
                now, asyncio.get_running_loop().call_later(allowed_s, self._end_turn), asyncio.Event()
            )
            visitors_may_go.clear()

    def _end_turn(self) -> None:
        if turn := self._turn:
            self._turn = None
            self._repaid_at = max(self._repaid_at, turn.began) + 2 * (time.monotonic() - turn.began)
            turn.limit.cancel()
            visitors_may_go.set()
            turn.ended.set()


def giving_way(application: WSGIApplication) -> WSGIApplication:
    """Before each query, unless it holds the lock that the staff would then wait for."""

    def after_the_staff(execute: Callable[..., Any], *arguments: Any) -> Any:
        if not connection.in_atomic_block:
            give_way()
        return execute(*arguments)

    def respond(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        with as_visitor(), connection.execute_wrapper(after_the_staff):
            return application(environ, start_response)

    return respond
