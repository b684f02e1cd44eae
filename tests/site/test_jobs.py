"""Long tasks: in the server's own thread, and on a real Redis with a real worker."""

import pytest
import redis
from django.db import connection

from handicap.club.jobs import resume_jobs, run_job
from handicap.club.models import Job
from measurement.models import SpeedCheck
from measurement.operations.speed import start_speed_check
from tests.builders import boat, certify
from tests.reading import page_text
from tests.services import redis_server, running, wait_for
from tests.serving import VOORGIFT, clean_environment


@pytest.fixture
def measured(transactional_db, admin):
    certify(admin, boat(admin, "A 1"))


def outcome(job):
    wait_for(lambda: Job.objects.get(pk=job.pk).has_ended)
    return Job.objects.get(pk=job.pk).state, SpeedCheck.objects.count()


@pytest.fixture
def queue(settings, tmp_path):
    with redis_server(tmp_path) as (server, settings.REDIS_URL):
        yield server


def test_the_server_runs_a_job_itself_and_takes_up_one_that_was_cut_short(measured, admin):
    job = start_speed_check(admin)
    assert outcome(job) == ("done", 1)
    SpeedCheck.objects.all().delete()
    Job.objects.update(state=Job.State.RUNNING)
    resume_jobs()
    assert outcome(job) == ("done", 1)


def test_a_job_that_fails_says_so_and_stores_nothing(admin, staff, monkeypatch):
    certify(admin, boat(admin, "A 1"))
    monkeypatch.setattr("measurement.operations.speed.scale_of", lambda fleet: 1 / 0)
    job = start_speed_check(admin)
    run_job(job.pk)
    assert outcome(job) == ("failed", 0)
    assert "ended with a fault" in page_text(staff.get(job.get_absolute_url()))


@pytest.mark.service
def test_with_redis_a_job_waits_for_a_worker(measured, admin, queue, settings, tmp_path):
    job = start_speed_check(admin)
    assert redis.Redis.from_url(settings.REDIS_URL).llen("celery") == 1
    assert Job.objects.get().state == "waiting"
    (tmp_path / "voorgift.sqlite3").symlink_to(connection.settings_dict["NAME"])
    environment = clean_environment() | {"REDIS_URL": settings.REDIS_URL}
    if connection.vendor == "postgresql":
        environment["DATABASE_URL"] = "postgresql://{USER}@{HOST}:{PORT}/{NAME}".format(
            **connection.settings_dict
        )
    with running(VOORGIFT, "worker", "--data-dir", tmp_path, env=environment):
        assert outcome(job) == ("done", 1)


@pytest.mark.service
def test_when_redis_is_down_a_job_says_why(measured, admin, staff, queue):
    queue.kill()
    queue.wait()
    job = start_speed_check(admin)
    assert "cannot be reached" in page_text(staff.get(job.get_absolute_url()))
