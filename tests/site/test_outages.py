"""A real Redis that hangs, a real PostgreSQL that restarts, and a disk that takes no more."""

import resource
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from urllib.error import HTTPError

import psycopg
import pytest

from tests.club_on_disk import api, build_club, command
from tests.services import Cluster, postgresql, redis_server, running, wait_for
from tests.serving import VOORGIFT, clean_environment, serving

pytestmark = pytest.mark.kills

FINISH = {"race": 1, "entry": 1, "elapsed_s": 3600}


def answer(server, path):
    try:
        return 200, server.get(path).decode()
    except HTTPError as error:
        return error.code, error.read().decode()


def start_job(server, token):
    status, job = api(server, token, "speed-checks/", method="POST")
    assert status == 202
    return job["id"]


def state_of(server, token, job):
    status, found = api(server, token, f"jobs/{job}/")
    return found["state"] if status == 200 else status


@pytest.mark.service
def test_a_redis_that_says_nothing_holds_up_no_finish_and_is_reported(tmp_path):
    token = build_club(tmp_path / "data", 2)
    with (
        redis_server(tmp_path) as (redis, url),
        serving(tmp_path, REDIS_URL=url) as server,
        running(
            VOORGIFT, "worker", "--data-dir", tmp_path / "data", env=clean_environment() | {"REDIS_URL": url}
        ),
        ThreadPoolExecutor(6) as pool,
    ):
        first = start_job(server, token)
        wait_for(lambda: state_of(server, token, first) == "done")
        redis.send_signal(signal.SIGSTOP)
        starting = [pool.submit(start_job, server, token) for _ in range(6)]
        assert {state_of(server, token, each.result()) for each in starting} == {"unsent"}
        assert api(server, token, "finishes/", FINISH)[0] == 201
        assert answer(server, "/healthz") == (503, "Redis does not answer: long tasks cannot start\n")

        redis.send_signal(signal.SIGCONT)
        last = start_job(server, token)
        wait_for(lambda: state_of(server, token, last) == "done")
        assert answer(server, "/healthz") == (200, "ok\n")


@pytest.mark.service
@pytest.mark.parametrize("run_by", ["the server", "a worker"])
def test_a_job_outlasts_a_restart_of_postgresql(tmp_path, run_by):
    with ExitStack() as stack:
        cluster = stack.enter_context(Cluster.made())
        with cluster.running():
            variables = {"DATABASE_URL": cluster.url}
            token = build_club(tmp_path / "data", 2, **variables)
            if run_by == "a worker":
                variables["REDIS_URL"] = stack.enter_context(redis_server(tmp_path))[1]
                words = VOORGIFT, "worker", "--data-dir", tmp_path / "data"
                stack.enter_context(running(*words, env=clean_environment() | variables))
            server = stack.enter_context(serving(tmp_path, **variables))
            # The job cannot get past this table, so the restart finds it under way.
            holder = stack.enter_context(closing(psycopg.connect(cluster.url)))
            holder.execute("LOCK TABLE measurement_speedcheck")
            job = start_job(server, token)
            wait_for(lambda: state_of(server, token, job) == "running")
        assert answer(server, "/healthz") == (503, "database unusable\n")
        status, page = answer(server, "/boats/?lang=nl")
        assert status == 503 and "De database is niet bereikbaar" in page
        with cluster.running():
            wait_for(lambda: state_of(server, token, job) != "running")
            assert state_of(server, token, job) == "done"
            assert api(server, token, "finishes/", FINISH)[0] == 201


@pytest.mark.service
def test_a_restore_is_refused_while_a_server_elsewhere_uses_the_database(tmp_path):
    with postgresql() as url:
        build_club(tmp_path / "data", 1, DATABASE_URL=url)
        elsewhere = "--data-dir", tmp_path / "elsewhere"
        assert command("backup", tmp_path / "backup.zip", *elsewhere, DATABASE_URL=url)[0] == 0
        with serving(tmp_path, DATABASE_URL=url):
            status, said = command(
                "restore", tmp_path / "backup.zip", "--replace", *elsewhere, DATABASE_URL=url
            )
    assert status == 2 and "Stop it first" in said


@pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")
def test_a_disk_that_takes_no_more_is_named_and_nothing_is_half_saved(tmp_path):
    """A limit on the size of files stands in for it, because mounting a small disk needs root."""
    token, unlimited = build_club(tmp_path / "data", 2), resource.getrlimit(resource.RLIMIT_FSIZE)
    with serving(tmp_path) as server:
        wait_for(lambda: list(tmp_path.glob("data/backups/*-daily.zip")))
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (4096, unlimited[1]))
        status, said = api(server, token, "finishes/", FINISH)
        assert status == 503 and "disk is full" in said
        assert answer(server, "/healthz") == (503, "disk full\n")
        assert answer(server, "/races/1/")[0] == 200
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, unlimited)
        assert answer(server, "/healthz") == (200, "ok\n")
        assert api(server, token, "finishes/", FINISH)[0] == 201

    done = subprocess.run(
        [VOORGIFT, "backup", tmp_path / "backup.zip", "--data-dir", tmp_path / "data"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)),
        env=clean_environment(),
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr[:14], list(tmp_path.glob("backup.zip*"))) == (
        2,
        "A disk is full",
        [],
    )
