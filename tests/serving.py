"""A real `voorgift serve`, on a free loopback port."""

import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

VOORGIFT = Path(sys.executable).with_name("voorgift")
START_UP_S = 90


@dataclass
class Server:
    url: str
    output: str
    process: subprocess.Popen

    def get(self, path):
        with build_opener(ProxyHandler({})).open(self.url + path, timeout=30) as response:
            return response.read()


def clean_environment():
    return {
        k: v
        for k, v in os.environ.items()
        if not k.startswith(("VOORGIFT_", "DJANGO_", "PYTHONPATH", "REDIS_URL", "DATABASE_URL", "SMTP_URL"))
    }


@contextmanager
def serving(folder, *arguments, command=VOORGIFT, port=0, **variables):
    log = folder / "server.log"
    words = [command, "serve", "--port", str(port), "--data-dir", folder / "data", *arguments]
    with log.open("w") as output:
        process = subprocess.Popen(
            words, stdout=output, stderr=output, cwd=folder, env=clean_environment() | variables
        )
    try:
        deadline = time.monotonic() + START_UP_S
        while not (address := re.search(r"running at (\S+)/ ", log.read_text())):
            assert process.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        server = Server(address[1], "", process)
        server.get("/healthz")
        server.output = log.read_text()
        yield server
    finally:
        process.kill()
        process.wait()
    assert "Traceback" not in log.read_text()
