"""How far a running job has come. It is kept in the cache, where no open transaction hides it."""

import time
from collections.abc import Callable
from typing import Any

from django.core.cache import cache
from redis import RedisError

from handicap.club.models import Job

Progress = Callable[[int, int], object]  # done, total

KEPT_S = 3600
REST_S = 20

_rests_until = 0.0


def unwatched(done: int, total: int) -> None:
    """The progress of work that nobody follows."""


def report_progress(job_pk: int, done: int, total: int) -> None:
    _ask(lambda: cache.set(f"job-{job_pk}", (done, total), KEPT_S))


def progress_of(job: Job) -> tuple[int, int]:
    """Done, and total."""
    if job.state != Job.State.RUNNING:
        return job.total, job.total
    done, total = _ask(lambda: cache.get(f"job-{job.pk}")) or (0, 0)
    return done, total


def _ask(question: Callable[[], Any]) -> Any:
    """A silent Redis is left alone for a while: a task reports from inside its transaction."""
    global _rests_until
    if time.monotonic() >= _rests_until:
        try:
            return question()
        except RedisError:
            _rests_until = time.monotonic() + REST_S
    return None
