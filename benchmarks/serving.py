"""A `voorgift serve` of the benchmark's own, on loopback, and a visitor of it."""

import http.client
import os
import re
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import django

from benchmarks.measuring import VOORGIFT


def use_data_in(folder: Path) -> None:
    """Sets Django up on SQLite, whatever the environment says."""
    for name in ("DATABASE_URL", "REDIS_URL", "VOORGIFT_URL"):
        os.environ.pop(name, None)
    os.environ.update(VOORGIFT_DATA_DIR=str(folder), DJANGO_SETTINGS_MODULE="handicap.site.settings")
    django.setup()


@dataclass(frozen=True)
class Answer:
    status: int
    content_type: str
    body: bytes
    seconds: float


@dataclass(frozen=True)
class Server:
    port: int
    pid: int

    def ask(self, path: str, headers: dict[str, str] | None = None, body: str | None = None) -> Answer:
        began, connection = time.perf_counter(), http.client.HTTPConnection("127.0.0.1", self.port)
        connection.request("POST" if body else "GET", path, body, headers or {})
        response = connection.getresponse()
        content = response.read()
        connection.close()
        kind = response.getheader("Content-Type", "")
        return Answer(response.status, kind, content, time.perf_counter() - began)

    def peak_megabytes(self) -> int:
        return int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{self.pid}/status").read_text())[0]) // 1024


@contextmanager
def serving() -> Iterator[Server]:
    with subprocess.Popen([VOORGIFT, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout
            server = Server(int(re.findall(r":(\d+)/", process.stdout.readline())[0]), process.pid)
            server.ask("/healthz")
            yield server
        finally:
            process.kill()
