"""A real Redis and a real PostgreSQL, started for the tests on free loopback ports.

`python -m tests.services COMMAND...` runs a command with TEST_DATABASE_URL set to a new PostgreSQL.
"""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import psycopg
import pytest

PATIENCE_S = 90


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


@contextmanager
def running(*command, stop=signal.SIGKILL, **options):
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, **options)
    try:
        yield process
    finally:
        process.send_signal(stop)
        process.wait()


@contextmanager
def redis_server(folder, port=None):
    if not shutil.which("redis-server"):
        pytest.skip("redis-server is not on the PATH")
    port = port or free_port()

    def listens():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with running(
        "redis-server", "--port", str(port), "--bind", "127.0.0.1", "--save", "", cwd=folder
    ) as server:
        wait_for(listens)
        yield server, f"redis://127.0.0.1:{port}/0"


@dataclass(frozen=True)
class Cluster:
    """PostgreSQL's files, which a test can start and stop a server on."""

    programs: Path
    port: int
    options: dict

    @classmethod
    @contextmanager
    def made(cls):
        initdb = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
        if not initdb:
            pytest.skip("PostgreSQL is not installed")
        with tempfile.TemporaryDirectory() as folder:
            options = {"cwd": folder, "stderr": subprocess.DEVNULL}
            if os.geteuid() == 0:  # PostgreSQL refuses to run as root
                shutil.chown(folder, "postgres")
                options["user"] = "postgres"
            setup = "-D . -U voorgift -A trust -E UTF8 --locale=C.UTF-8 -N"
            subprocess.run([initdb, *setup.split()], check=True, stdout=subprocess.DEVNULL, **options)
            yield cls(Path(initdb).parent, free_port(), options)

    @property
    def url(self):
        return f"postgresql://voorgift@127.0.0.1:{self.port}/postgres"

    @contextmanager
    def running(self):
        words = "-D", ".", "-p", str(self.port), "-h", "127.0.0.1", "-k", ""
        with running(self.programs / "postgres", *words, stop=signal.SIGQUIT, **self.options):
            wait_for(self._answers)
            yield

    def _answers(self):
        try:
            psycopg.connect(self.url).close()
        except psycopg.OperationalError:
            return False
        return True


@contextmanager
def postgresql():
    """Yields the URL of an empty database."""
    with Cluster.made() as cluster, cluster.running():
        yield cluster.url


if __name__ == "__main__":
    with postgresql() as database_url:
        sys.exit(
            subprocess.run(sys.argv[1:], env=os.environ | {"TEST_DATABASE_URL": database_url}).returncode
        )
