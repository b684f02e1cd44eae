"""Nothing is lost when the server dies or when many write at once."""

import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext, suppress
from http.client import HTTPException
from random import Random

import pytest

from tests.club_on_disk import api, build_club, sql
from tests.services import postgresql
from tests.serving import serving

pytestmark = pytest.mark.kills

KILLS, BOATS = 20, 120


def test_every_acknowledged_finish_outlasts_twenty_kills_once(tmp_path):
    token, chance = build_club(tmp_path / "data", BOATS), Random(1)
    acknowledged, interrupted = [], 0
    for _ in range(KILLS):
        with serving(tmp_path) as server:
            killer = None
            with suppress(OSError, HTTPException):
                # The finish that got no answer is sent again, as a phone does.
                while (entry := len(acknowledged) + 1) <= BOATS:
                    began = time.monotonic()
                    assert api(
                        server, token, "finishes/", {"race": 1, "entry": entry, "elapsed_s": 3600 + entry}
                    )[0] in (200, 201)
                    acknowledged.append(entry)
                    if killer is None:
                        killer = threading.Timer(
                            chance.uniform(0, min(time.monotonic() - began, 0.04)), server.process.kill
                        )
                        killer.start()
            interrupted += entry <= BOATS
        stored = sql(tmp_path / "data", "SELECT entry_id, elapsed_s FROM races_finish ORDER BY entry_id")
        assert stored[: len(acknowledged)] == [(entry, 3600 + entry) for entry in acknowledged]
        audited = sql(tmp_path / "data", "SELECT count(*) FROM club_auditentry WHERE model = 'races.finish'")
        assert audited == [(len(stored),)]
    assert interrupted >= KILLS // 2


@pytest.mark.parametrize("database", ["sqlite", pytest.param("postgresql", marks=pytest.mark.service)])
def test_writers_on_two_servers_lose_nothing_and_repeat_no_number(tmp_path, database):
    with postgresql() if database == "postgresql" else nullcontext("") as url:
        token = build_club(tmp_path / "data", 16, DATABASE_URL=url)
        (tmp_path / "other").mkdir()
        (tmp_path / "other/data").symlink_to(tmp_path / "data")
        with (
            serving(tmp_path, DATABASE_URL=url) as one,
            serving(tmp_path / "other", DATABASE_URL=url) as two,
            ThreadPoolExecutor(12) as pool,
        ):

            def post(path, bodies):
                return list(
                    pool.map(lambda n: api((one, two)[n % 2], token, path, bodies[n]), range(len(bodies)))
                )

            period = {"valid_from": "2030-01-01", "valid_until": "2030-12-31"}
            issued = post("certificates/", [{"measurement": n, **period} for n in range(1, 17)])
            assert sorted(answer["number"] for _, answer in issued) == [f"2030-{n:03}" for n in range(1, 17)]

            # Three different times for each boat: one counts, and the others are told.
            rivals = [{"race": 1, "entry": 1 + n // 3, "elapsed_s": 3600 + n} for n in range(48)]
            answers = post("finishes/", rivals)
            assert Counter(status for status, _ in answers) == {201: 16, 409: 32}
            stored = {
                finish["entry"]: finish["elapsed_s"] for finish in api(one, token, "finishes/")[1]["results"]
            }
            assert stored == {a["entry"]: a["elapsed_s"] for status, a in answers if status == 201}
            assert api(two, token, "races/1/")[1]["is_closed"]
