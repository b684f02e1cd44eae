"""A 200-boat results page under load from wrk, while a finish is recorded every second."""

import gzip
import http.client
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median, quantiles

from benchmarks.measuring import VOORGIFT, print_machine

BOATS, SECONDS, CONNECTIONS = 200, 20, 32
PAGE = "/races/1/"
PERCENTILE = 'done = function(s, latency) print("p95 " .. latency:percentile(95) / 1000) end'
BUILD = f"from tests.club_on_disk import build_club; import sys; print(build_club(sys.argv[1], {BOATS}))"
STATIC = """import sys, waitress, whitenoise
waitress.serve(whitenoise.WhiteNoise(None, root=sys.argv[1]), listen=f"127.0.0.1:{sys.argv[2]}", threads=8)"""


class Site:
    def __init__(self, port: int, token: str) -> None:
        self.connection, self.token = http.client.HTTPConnection("127.0.0.1", port), token

    def get(self, path: str) -> bytes:
        self.connection.request("GET", path)
        return self.connection.getresponse().read()

    def finish(self, entry: int) -> None:
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        body = json.dumps({"race": 1, "entry": entry, "elapsed_s": 3600 + 7 * entry})
        self.connection.request("POST", "/api/v1/finishes/", body, headers)
        answer = self.connection.getresponse()
        answer.read()
        assert answer.status == 201


def start_load(folder: Path, url: str, seconds: int) -> "subprocess.Popen[str]":
    (folder / "p95.lua").write_text(PERCENTILE)
    words = [
        "wrk",
        "-t1",
        f"-c{CONNECTIONS}",
        f"-d{seconds}s",
        "-H",
        "Accept-Encoding: gzip",
        "-s",
        folder / "p95.lua",
        url,
    ]
    return subprocess.Popen(list(map(str, words)), stdout=subprocess.PIPE, text=True)


def rate_of(name: str, load: "subprocess.Popen[str]") -> float:
    report = load.communicate()[0]
    rate, p95 = (float(re.findall(rf"{label}\s+([\d.]+)", report)[0]) for label in ("Requests/sec:", "p95"))
    errors = re.findall(r"(?:Socket errors|Non-2xx).*", report) or "no errors"
    print(f"{name}: {rate:.0f} requests a second, p95 {p95:.0f} ms, {errors}")
    return rate


def race_day(folder: Path, site: Site, port: int) -> float:
    for entry in range(1, BOATS - SECONDS + 1):
        site.finish(entry)
    site.get(PAGE)
    load, acknowledged, public = start_load(folder, f"http://127.0.0.1:{port}{PAGE}", SECONDS), [], []
    pending: dict[int, float] = {}
    for entry in range(BOATS - SECONDS + 1, BOATS + 3):
        began = time.perf_counter()
        if entry <= BOATS:
            site.finish(entry)
            acknowledged.append(time.perf_counter() - began)
            pending[entry] = began
        while time.perf_counter() < began + 1:
            page = site.get(PAGE)
            for shown in [each for each in pending if f'id="result-1-{each}"'.encode() in page]:
                public.append(time.perf_counter() - pending.pop(shown))
            time.sleep(0.1)
    rate = rate_of("Live page", load)
    p95 = quantiles(acknowledged, n=20, method="inclusive")[-1]
    print(f"Acknowledged: median {1000 * median(acknowledged):.0f} ms, p95 {1000 * p95:.0f} ms")
    print(f"Public after at most {max(public):.1f} s; never seen: {len(pending)}")
    return rate


def print_certificate_time(site: Site) -> None:
    times = []
    for number in range(1, 22):
        began = time.perf_counter()
        assert site.get(f"/certificates/2025-{number:03}.pdf").startswith(b"%PDF")
        times.append(time.perf_counter() - began)
    print(f"Certificate PDF: median {1000 * median(times):.0f} ms")


def main() -> None:
    print_machine()
    for name in ("DATABASE_URL", "REDIS_URL"):
        os.environ.pop(name, None)
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        token = subprocess.check_output([sys.executable, "-c", BUILD, folder], text=True).strip()
        words = [str(VOORGIFT), "serve", "--port", "0", "--data-dir", temporary]
        with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                port = int(re.findall(r":(\d+)/", server.stdout.readline())[0])
                site = Site(port, token)
                live = race_day(folder, site, port)
                print_certificate_time(site)
                print(re.findall(r"VmHWM:.*", Path(f"/proc/{server.pid}/status").read_text())[0])
                (folder / "static").mkdir()
                (folder / "static/page.html").write_bytes(page := site.get(PAGE))
                (folder / "static/page.html.gz").write_bytes(gzip.compress(page, 4))
            finally:
                server.kill()
        with subprocess.Popen(
            [sys.executable, "-c", STATIC, folder / "static", str(port)], stderr=subprocess.DEVNULL
        ) as server:
            try:
                time.sleep(2)
                static = rate_of(
                    "The same bytes as a file", start_load(folder, f"http://127.0.0.1:{port}/page.html", 5)
                )
            finally:
                server.kill()
    print(f"The live page reaches {live / static:.2f} of that")


if __name__ == "__main__":
    main()
