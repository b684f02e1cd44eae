"""Carrying out a task.

A task is a function of its actor, a `Progress` and its arguments, and must be safe to run twice.
What may happen only once, it returns as a `Commit`. That runs in the transaction that ends the job.
"""

import logging
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.db.models import F
from django.utils import timezone, translation
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

from handicap.club.jobs.progress import Progress, progress_of, report_progress, unwatched
from handicap.club.models import Club, Job, User
from handicap.club.saving import audit
from handicap.club.saving.printed import warnings_since
from handicap.messages import InputError
from handicap.toolkit.outages import Outage, outage_of
from handicap.toolkit.wording import translated
from handicap.toolkit.writing import writing

# A task that takes its process down, for want of memory say, must not do so at every start.
MOST_ATTEMPTS = 5
RETRY_AFTER_S = 2

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Outcome:
    message: str = ""
    next_url: str = ""  # if only the task knows it


Commit = Callable[[], Outcome]


def run_now(actor: User, kind: str, **arguments: Any) -> Outcome:
    """Without a job, for work that is too small to wait for."""
    commit = _prepared(actor, kind, unwatched, arguments)
    with writing():
        return commit()


def run_job(pk: int) -> None:
    patiently(partial(_attempt, pk))


def patiently(work: Callable[[], None]) -> None:
    """Begins again after an outage. A queue would not: it takes a task that raised for delivered."""
    while True:
        try:
            return work()
        except Exception as error:
            if outage_of(error) is None:
                raise
            log.error("Trying again in %s s: %s", RETRY_AFTER_S, error)
        connection.close()
        time.sleep(RETRY_AFTER_S)


def _attempt(pk: int) -> None:
    this = Job.unfinished().filter(pk=pk)
    if not this.update(state=Job.State.RUNNING, attempts=F("attempts") + 1):
        return
    job = Job.objects.get(pk=pk)
    with timezone.override(Club.current().zone), translation.override(job.language):
        try:
            _carry_out(job)
        except InputError as error:
            this.update(state=Job.State.FAILED, message=translated(error.message))
        except PermissionDenied:
            this.update(state=Job.State.FAILED, message=_("Your role no longer allows this."))
        except Exception as error:
            outage = outage_of(error)
            if outage in (Outage.BUSY, Outage.UNREACHABLE):
                raise
            log.error("Job %s failed: %s", job, error, exc_info=not outage)
            this.update(state=Job.State.FAILED, message=str(outage.label) if outage else "")


def _carry_out(job: Job) -> None:
    if job.attempts > MOST_ATTEMPTS:
        raise InputError("The task was cut short %(count)s times, and is given up.", count=MOST_ATTEMPTS)
    report_progress(job.pk, 0, 0)
    commit = _prepared(job.actor, job.kind, partial(report_progress, job.pk), job.arguments)
    with writing():
        if Job.unfinished().filter(pk=job.pk).exists():
            before = audit.last_change()
            outcome = commit()
            job.state, job.total = Job.State.DONE, progress_of(job)[1]
            job.message = " ".join([outcome.message, *warnings_since(before)]).strip()
            job.next_url = outcome.next_url or job.next_url
            job.save(update_fields=["state", "total", "message", "next_url"])


def _prepared(actor: User, kind: str, progress: Progress, arguments: dict[str, Any]) -> Commit:
    commit: Commit | None = import_string(settings.JOBS[kind])(actor, progress, **arguments)
    return commit or Outcome
