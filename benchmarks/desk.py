"""Finishes typed at the desk, while visitors download the results of 200 boats × 10 races."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from datetime import timedelta
from importlib import import_module
from itertools import count, cycle, islice
from statistics import median
from typing import Any
from urllib.parse import urlencode

from benchmarks.serving import Server

RACES, VISITORS, ROUNDS, NON_STOP_S = 10, 20, 5, 10
TYPING_S = 0.3  # between two finishes; faster than anyone types
CSRF = "a" * 32


def _finishes(server: Server, made: Any, race: Any) -> Iterator[float]:
    """Each takes the form's post and the page that follows it."""
    client = import_module("django.test").Client()
    client.force_login(made.admin)
    cookie = f"sessionid={client.session.session_key}; csrftoken={CSRF}"
    headers = {"Cookie": cookie, "Content-Type": "application/x-www-form-urlencoded"}
    path = f"/races/{race.pk}/finishes/"
    for entry in race.event.entries.select_related("boat"):
        clock = str(timedelta(seconds=round(5400 / float(made.tcfs[entry.boat_id]))))
        typed = {"csrfmiddlewaretoken": CSRF, "boat": entry.boat.sail_number, "finish": f"0{clock}"}
        saved, page = server.ask(path, headers, urlencode(typed)), server.ask(path, headers)
        assert (saved.status, page.status) == (302, 200)
        yield saved.seconds + page.seconds


def _during(visit: Callable[[int], object], finishes: Iterator[float]) -> tuple[list[float], float]:
    """The desk's times while the visitors are busy, and how long the last of them waited."""
    with ThreadPoolExecutor(VISITORS) as pool:
        began, ended, times = time.perf_counter(), list[float](), list[float]()
        visits = [pool.submit(visit, number) for number in range(VISITORS)]
        for each in visits:
            each.add_done_callback(lambda _done: ended.append(time.perf_counter()))
        time.sleep(0.05)
        while not times or wait(visits, TYPING_S).not_done:
            times.append(next(finishes))
        for each in visits:
            each.result()
    return times, max(ended) - began


def desk_in_a_crowd(server: Server, made: Any, boats: int) -> None:
    event, today = made.event(boats), made.club.today()
    made.publish([made.race(event, today - timedelta(days=RACES - n), boats) for n in range(RACES)])
    finishes = _finishes(server, made, made.race(event, today, 0))
    calm = median(islice(finishes, 4, 15))  # the first warm the server up
    print(f"A finish at the desk, calm: median {1000 * calm:.0f} ms")

    def report(name: str, times: list[float]) -> None:
        usual, worst = median(times) / calm, max(times) / calm
        print(f"  {name}: median {usual:.1f} times that, at most {worst:.1f}, over {len(times)} finishes")

    def fetch(path: str) -> None:
        assert server.ask(path).status == 200, path

    for name in ("standings.xlsx", "results.html"):
        rounds = []
        for number in range(ROUNDS):
            # Under another name of the club, it is made afresh.
            type(made.club).objects.update(name=f"A made-up club {name} {number}")
            time.sleep(2)
            rounds.append(_during(lambda _n: fetch(f"/events/{event.pk}/{name}"), finishes))  # noqa: B023
        report(f"{VISITORS} visitors fetch {name}", [each for times, _waited in rounds for each in times])
        print(f"    The last of them has it after {max(waited for _times, waited in rounds):.1f} s")

    unshared, until = count(), time.perf_counter() + NON_STOP_S
    heavy = [
        f"/events/{event.pk}/",
        f"/api/v1/events/{event.pk}/results/",
        "/boats/ratings.xlsx",
        "/boats/ratings.pdf",
    ]

    def keep_asking(_number: int) -> None:
        for path in cycle(heavy):
            if time.perf_counter() > until:
                return
            fetch(f"{path}?{next(unshared)}")

    report("They ask non-stop for pages and files that nobody shares", _during(keep_asking, finishes)[0])
