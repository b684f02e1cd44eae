"""How far a running job has come. It is kept in the cache, where no open transaction hides it."""

from collections.abc import Callable
from contextlib import suppress

from django.core.cache import cache
from redis import RedisError

Progress = Callable[[int, int], object]  # done, total

KEPT_S = 3600


def unwatched(done: int, total: int) -> None:
    """The progress of work that nobody follows."""


def report_progress(job_pk: int, done: int, total: int) -> None:
    with suppress(RedisError):
        cache.set(f"job-{job_pk}", (done, total), KEPT_S)


def progress_of(job_pk: int) -> tuple[int, int]:
    with suppress(RedisError):
        done, total = cache.get(f"job-{job_pk}", (0, 0))
        return done, total
    return 0, 0
