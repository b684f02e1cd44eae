"""Long tasks. Celery workers run them if REDIS_URL is set, and a thread of the server otherwise.

A task is a function of its actor, a `Progress` and its arguments. It must be safe to run twice.
"""

import logging
from collections.abc import Callable
from functools import partial
from threading import Lock, Thread
from typing import Any

from celery import Celery
from django.conf import settings
from django.db import close_old_connections, connection, connections, transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.module_loading import import_string
from kombu.exceptions import OperationalError

from handicap.club.models import Club, Job, User

Progress = Callable[[int, int], object]  # done, total

REDELIVER_AFTER_S = 900

log = logging.getLogger(__name__)
celery = Celery("voorgift", broker=settings.REDIS_URL or "memory://")
celery.conf.update(
    task_acks_late=True,
    task_ignore_result=True,
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={"socket_connect_timeout": 2, "visibility_timeout": REDELIVER_AFTER_S},
)
_one_at_a_time = Lock()


def start_job(actor: User, kind: str, next_url: str = "", **arguments: Any) -> Job:
    job = Job.objects.create(actor=actor, kind=kind, next_url=next_url, arguments=arguments)
    transaction.on_commit(partial(_dispatch, job.pk))
    return job


def resume_jobs() -> None:
    """Takes up what a stopped server left. A queue keeps its own."""
    for pk in () if settings.REDIS_URL else _unfinished().values_list("pk", flat=True):
        _dispatch(pk)


def requeue_running_jobs() -> None:
    """For a worker that starts: it may be the successor of one that died, so it need not await Redis."""
    for pk in Job.objects.filter(state=Job.State.RUNNING).values_list("pk", flat=True):
        _dispatch(pk)


def _unfinished() -> QuerySet[Job]:
    return Job.objects.filter(state__in=(Job.State.WAITING, Job.State.RUNNING))


def _dispatch(pk: int) -> None:
    if not settings.REDIS_URL:
        Thread(target=_run_here, args=[pk], daemon=True).start()
        return
    try:
        with celery.connection_for_write(settings.REDIS_URL) as queue:
            queue.ensure_connection(max_retries=0)
            run_job.apply_async([pk], connection=queue)
    except OperationalError:
        Job.objects.filter(pk=pk, state=Job.State.WAITING).update(state=Job.State.UNSENT)


def _run_here(pk: int) -> None:
    with _one_at_a_time:
        try:
            run_job.apply([pk])
        finally:
            connections.close_all()


@celery.task(name="voorgift.run_job")  # type: ignore[untyped-decorator]
def run_job(pk: int) -> None:
    if not connection.in_atomic_block:
        close_old_connections()  # a worker outlives a restart of the database
    this = _unfinished().filter(pk=pk)
    if not this.update(state=Job.State.RUNNING):
        return
    job = Job.objects.get(pk=pk)
    try:
        with timezone.override(Club.current().zone):
            task = import_string(settings.JOBS[job.kind])
            task(job.actor, lambda done, total: this.update(done=done, total=total), **job.arguments)
    except Exception:
        log.exception("Job %s failed", job)
        this.update(state=Job.State.FAILED)
    else:
        this.update(state=Job.State.DONE)
