"""Getting a job to whoever runs it."""

from functools import partial
from threading import Lock, Thread
from typing import Any

from celery import Celery, bootsteps
from django.conf import settings
from django.db import close_old_connections, connections, transaction
from django.utils import translation
from kombu.exceptions import OperationalError
from redis import RedisError

from handicap.club.jobs.running import patiently, run_job
from handicap.club.models import Job, User

REDELIVER_AFTER_S = 900
PATIENCE_S = 2

celery = Celery("voorgift", broker=settings.REDIS_URL or "memory://")
celery.conf.update(
    task_acks_late=True,
    task_ignore_result=True,
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={
        "socket_connect_timeout": PATIENCE_S,
        "socket_timeout": PATIENCE_S,  # kombu would wait for ever on a Redis that accepts and says nothing
        "visibility_timeout": REDELIVER_AFTER_S,
    },
)
_one_at_a_time = Lock()


def start_job(actor: User, kind: str, next_url: str = "", back_url: str = "", **arguments: Any) -> Job:
    """Its page leads on to `next_url`, or after a failure to `back_url`."""
    job = Job.objects.create(
        actor=actor,
        kind=kind,
        arguments=arguments,
        language=translation.get_language() or settings.LANGUAGE_CODE,
        next_url=next_url,
        back_url=back_url or next_url,
    )
    transaction.on_commit(partial(_dispatch, job.pk))
    return job


def resume_jobs() -> None:
    """Sends off again whatever has not ended."""
    for pk in Job.unfinished().order_by("pk").values_list("pk", flat=True):
        _dispatch(pk)


class _ResumeOnConnecting(bootsteps.StartStopStep):  # type: ignore[misc]
    """This worker may follow one that died, and a Redis that was restarted may have lost its queue."""

    requires = ("celery.worker.consumer.tasks:Tasks",)

    def start(self, consumer: object) -> None:
        close_old_connections()
        patiently(resume_jobs)


celery.steps["consumer"].add(_ResumeOnConnecting)


def _dispatch(pk: int) -> None:
    if not settings.REDIS_URL:
        Thread(target=_run_here, args=[pk], daemon=True).start()
        return
    try:
        with celery.connection_for_write(settings.REDIS_URL) as queue:
            queue.ensure_connection(max_retries=0)
            _run_on_worker.apply_async([pk], connection=queue)
    except (OperationalError, RedisError):
        Job.objects.filter(pk=pk, state=Job.State.WAITING).update(state=Job.State.UNSENT)


def _run_here(pk: int) -> None:
    with _one_at_a_time:
        try:
            run_job(pk)
        finally:
            connections.close_all()


@celery.task(name="voorgift.run_job")  # type: ignore[untyped-decorator]
def _run_on_worker(pk: int) -> None:
    close_old_connections()  # a worker outlives a restart of the database
    run_job(pk)
