"""A request is passed on once all of it has arrived.

So a phone with a poor signal holds no thread, and half a form is never taken for the whole.
"""

import asyncio
from tempfile import SpooledTemporaryFile
from typing import IO

from handicap.sheets.limits import MEGABYTE, MOST_BYTES
from handicap.site.server import Application, Event, Receive, Scope, Send, answer

# Above the limit for a file, so that the page itself can say what is wrong.
LARGEST_BYTES = 2 * MOST_BYTES
SILENCE_S = 120


class WholeRequests:
    def __init__(self, application: Application) -> None:
        self._application = application

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        sent = dict(scope["headers"])
        if b"content-length" not in sent and b"transfer-encoding" not in sent:
            return await self._application(scope, receive, send)
        if int(sent.get(b"content-length", 0)) > LARGEST_BYTES:
            return await _refuse(send, 413)
        with SpooledTemporaryFile(MEGABYTE, buffering=0) as body:
            if status := await _read(receive, body):
                return await _refuse(send, status)
            size = body.tell()
            body.seek(0)

            async def replay() -> Event:
                return {"type": "http.request", "body": body.read(MEGABYTE), "more_body": body.tell() < size}

            headers = [h for h in scope["headers"] if h[0] not in (b"content-length", b"transfer-encoding")]
            headers.append((b"content-length", b"%d" % size))
            return await self._application({**scope, "headers": headers}, replay, send)


async def _read(receive: Receive, body: IO[bytes]) -> int | None:
    """The status to refuse it with, if any."""
    while True:
        try:
            async with asyncio.timeout(SILENCE_S):
                event = await receive()
        except TimeoutError:
            return 408
        if event["type"] == "http.disconnect":
            return 400
        try:
            if body.write(part := event.get("body", b"")) < len(part):
                return 507
        except OSError:
            return 507
        if body.tell() > LARGEST_BYTES:
            return 413
        if not event.get("more_body"):
            return None


async def _refuse(send: Send, status: int) -> None:
    # In both languages, because it is said before anything is known of the visitor.
    most = MOST_BYTES // MEGABYTE
    text = "Het verzoek kwam niet volledig aan. The request did not arrive whole."
    if status == 413:
        text = f"Het bestand is groter dan {most} MB. The file is larger than {most} MB."
    elif status == 507:
        text = "Niet opgeslagen: de schijf van de server is vol. Not saved: the server's disk is full."
    await answer(send, status, [(b"content-type", b"text/plain"), (b"connection", b"close")], text.encode())
