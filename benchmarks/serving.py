"""A `voorgift serve` of the benchmark's own, on loopback, and a visitor of it."""

import http.client
import os
import re
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import django

from benchmarks.measuring import VOORGIFT

NGINX = """daemon off; master_process off; pid nginx.pid; error_log stderr;
events { worker_connections 4000; } http { access_log off; %s }"""
PROXY = """upstream web { server 127.0.0.1:%d; server 127.0.0.1:%d; keepalive 64; }
server { listen 127.0.0.1:PORT; location / { proxy_pass http://web; proxy_http_version 1.1;
proxy_set_header Connection ""; proxy_set_header Host $http_host; } }"""


def use_data_in(folder: Path, database_url: str = "") -> None:
    """Sets Django up on SQLite or on this PostgreSQL, whatever the environment says."""
    for name in ("REDIS_URL", "SMTP_URL", "VOORGIFT_URL"):
        os.environ.pop(name, None)
    os.environ["DATABASE_URL"] = database_url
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
    pid: int  # of its first web process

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


@contextmanager
def nginx(folder: Path, http_block: str) -> Iterator[int]:
    """Yields its port, which `http_block` names as PORT."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    (folder / "nginx.conf").write_text(NGINX % http_block.replace("PORT", str(port)))
    with subprocess.Popen(["nginx", "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            time.sleep(1)
            yield port
        finally:
            process.kill()


@contextmanager
def two_behind_nginx(folder: Path) -> Iterator[Server]:
    with serving() as one, serving() as two, nginx(folder, PROXY % (one.port, two.port)) as port:
        yield Server(port, one.pid)
