"""Race day with 200 boats: the desk and the finish line, while visitors ask for results. Needs wrk and nginx.

Under `python -m tests.services`, it runs on PostgreSQL with two web processes.
"""

import gzip
import json
import os
import re
import resource
import subprocess
import tempfile
import time
from importlib import import_module
from pathlib import Path
from statistics import median, quantiles
from typing import Any
from uuid import uuid4

from benchmarks.desk import desk_in_a_crowd
from benchmarks.measuring import print_machine
from benchmarks.serving import Server, nginx, serving, two_behind_nginx, use_data_in

BOATS, SECONDS, FLOODERS = 200, 60, 20
PERCENTILE = 'done = function(s, latency) print("p95 " .. latency:percentile(95) / 1000) end\n'
# Each phone waits 0.9 s on average, whatever the others do, so a slow answer does not lessen the load.
PHONES = 1000, PERCENTILE + "delay = function() return math.random(0, 1800) end"
FLAT_OUT = 32, PERCENTILE
# Beside those, a sailor of each boat opens the front page once a minute, which fetches her own card.
CARDS = (
    BOATS // 4,
    f"""{PERCENTILE}delay = function() return math.random(5000, 25000) end
request = function() return wrk.format(nil, nil, {{Cookie = "my_boat=" .. math.random({BOATS})}}) end""",
)
# Every boat that was still racing at the outset follows her own times to beat, which refresh every 15 s.
TO_BEAT = f"""{PERCENTILE}delay = function() return math.random(10000, 20000) end
entries = {{%s}}
request = function() return wrk.format(nil, wrk.path .. entries[math.random(#entries)] .. "/") end"""
FLOOD = f"""{PERCENTILE}wrk.method, wrk.body = "POST", '%s'
wrk.headers['Content-Type'] = 'application/json'"""
STATIC = "gzip_static on; sendfile on; server { listen 127.0.0.1:PORT; root .; }"


def start_load(folder: Path, url: str, load: tuple[int, str], seconds: int) -> "subprocess.Popen[str]":
    (script := folder / f"load-{load[0]}.lua").write_text(load[1])
    words = ["wrk", "-t1", f"-c{load[0]}", f"-d{seconds}s", "-H", "Accept-Encoding: gzip", "-s", str(script)]
    return subprocess.Popen([*words, url], stdout=subprocess.PIPE, text=True)


def rate_of(name: str, load: "subprocess.Popen[str]") -> float:
    report = load.communicate()[0]
    rate, p95 = (float(re.findall(rf"{label}\s+([\d.]+)", report)[0]) for label in ("Requests/sec:", "p95"))
    errors = re.findall(r"(?:Socket errors|Non-2xx).*", report) or "no errors"
    print(f"{name}: {rate:.0f} requests a second, p95 {p95:.0f} ms, {errors}")
    return rate


def race_day(
    folder: Path, server: Server, made: Any, name: str, load: tuple[int, str], in_a_flood: bool = False
) -> tuple[float, bytes]:
    """The last boats finish. Returns the requests a second, and the page."""
    race = made.race(made.event(BOATS), made.club.today(), BOATS - SECONDS)
    path, gun = race.get_absolute_url(), race.starts.get().at.timestamp()
    headers = {"Line-Pass": import_module("races.line.passes").make_pass(made.admin, race.pk)}
    awaited = list(race.event.entries.filter(finishes=None).values_list("pk", "fleet"))
    server.ask(path)
    running = start_load(folder, f"http://127.0.0.1:{server.port}{path}", load, SECONDS + 2)
    to_beat = TO_BEAT % ",".join(str(entry) for entry, _fleet in awaited)
    others = {"Their cards": ("/my-boat/", CARDS), "Times to beat": (f"{path}to-beat/", (SECONDS, to_beat))}
    if in_a_flood:
        type(race.event).objects.update(takes_entries=True)
        asked = {
            "event": race.event_id,
            "sail_number": "X 1",
            "name": "X",
            "helm": "X",
            "phone": "0612345678",
        }
        others["The flood"] = "/api/v1/entry-requests/", (FLOODERS, FLOOD % json.dumps(asked))
    beside = {
        label: start_load(folder, f"http://127.0.0.1:{server.port}{page}", its_load, SECONDS + 2)
        for label, (page, its_load) in others.items()
    }
    acknowledged, public, pending = [], [], dict[bytes, float]()
    first = time.perf_counter()
    for second, (entry, fleet) in enumerate([*awaited, (None, None), (None, None)], 1):
        began = time.perf_counter()
        if entry:
            tap = {
                "id": str(uuid4()),
                "kind": "time",
                "entry": entry,
                "time": int(gun) + 5000 + entry % BOATS,
            }
            answer = server.ask(
                f"{path}line/sync/",
                headers,
                json.dumps({"device": "ABCD", "actions": [tap], "knows_boats": True}),
            )
            assert json.loads(answer.body)["refusals"] == [None]
            acknowledged.append(answer.seconds)
            pending[f'id="result-{fleet}-{entry}"'.encode()] = began
        # At any moment of the next second, so that the taps do not fall into step with the page's making.
        next_tap = first + second + made.chance.random()
        while time.perf_counter() < next_tap:
            page = server.ask(path).body
            public += [time.perf_counter() - pending.pop(row) for row in list(pending) if row in page]
            time.sleep(min(0.1, max(next_tap - time.perf_counter(), 0)))
    rate = rate_of(name, running)
    for label, other in beside.items():
        rate_of(f"  {label}", other)
    p95 = quantiles(acknowledged, n=20, method="inclusive")[-1]
    print(f"  A tap is acknowledged in: median {1000 * median(acknowledged):.0f} ms, p95 {1000 * p95:.0f} ms")
    print(f"  It is public after at most {max(public):.1f} s; never seen: {len(pending)}")
    return rate, page


def static_rate(folder: Path, page: bytes) -> float:
    (folder / "page.html").write_bytes(page)
    (folder / "page.html.gz").write_bytes(gzip.compress(page, 4))
    with nginx(folder, STATIC) as port:
        load = start_load(folder, f"http://127.0.0.1:{port}/page.html", FLAT_OUT, 5)
        return rate_of("The same bytes as a file, from nginx", load)


def main() -> None:
    print_machine()
    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    with tempfile.TemporaryDirectory() as temporary:
        use_data_in(folder := Path(temporary), postgresql := os.environ.get("TEST_DATABASE_URL", ""))
        made = import_module("benchmarks.clubs").MadeUpClub(BOATS)
        with two_behind_nginx(folder) if postgresql else serving() as server:
            pdfs = [server.ask(f"/certificates/2000-{number:03}.pdf") for number in range(1, 22)]
            assert all(pdf.body.startswith(b"%PDF") for pdf in pdfs)
            print(f"Certificate PDF, without load: median {1000 * median(p.seconds for p in pdfs):.0f} ms")
            desk_in_a_crowd(server, made, BOATS)
            race_day(folder, server, made, "1,000 phones", PHONES)
            race_day(folder, server, made, "1,000 phones, in a flood", PHONES, in_a_flood=True)
            live, page = race_day(folder, server, made, "32 connections, flat out", FLAT_OUT)
            print(f"The web process at its largest: {server.peak_megabytes()} MB")
        print(f"Flat out, the live page reaches {live / static_rate(folder, page):.2f} of that")


if __name__ == "__main__":
    main()
