"""Taking connections. On Windows, asyncio stops listening after one failed accept (CPython gh-93821)."""

import asyncio
import socket
from contextlib import suppress
from functools import partial

import uvicorn

from handicap.site.server.protocol import LimitedHeads

PAUSE_S = 0.05  # after a failure, which may be for want of open files


class TirelessServer(uvicorn.Server):
    """Accepts by itself, on every system, so that the tests run the code that Windows needs."""

    def __init__(self, config: uvicorn.Config, listener: socket.socket) -> None:
        super().__init__(config)
        self._listener = listener
        self._greetings: set[asyncio.Task[None]] = set()

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup([])
        self._listener.listen(self.config.backlog)
        self._listener.setblocking(False)
        self._accepting = asyncio.create_task(self._accept())

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._accepting.cancel()
        await asyncio.wait([self._accepting])
        await super().shutdown([self._listener])

    async def _accept(self) -> None:
        while True:
            try:
                connection, _address = await asyncio.get_running_loop().sock_accept(self._listener)
            except OSError:
                await asyncio.sleep(PAUSE_S)
            else:
                self._greetings.add(greeting := asyncio.create_task(self._greet(connection)))
                greeting.add_done_callback(self._greetings.discard)

    async def _greet(self, connection: socket.socket) -> None:
        protocol = partial(LimitedHeads, self.config, self.server_state, {})
        with suppress(OSError):  # she has gone already
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each answer waits 40 ms
            await asyncio.get_running_loop().connect_accepted_socket(protocol, connection)
