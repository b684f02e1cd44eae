"""Work that a page sets going."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from handicap.club.access.guards import actor
from handicap.club.jobs.queue import start_job
from handicap.club.jobs.running import run_now
from handicap.club.models import Job


def carry_out(
    request: HttpRequest, kind: str, next_url: str, *, is_large: bool, back_url: str = "", **arguments: Any
) -> HttpResponse:
    """Small work is done at once and raises its refusal, so that race day never depends on a worker."""
    user = actor(request)
    if is_large:
        # The button may have been pressed twice.
        same = (job for job in Job.unfinished().filter(actor=user, kind=kind) if job.arguments == arguments)
        back_url = back_url or request.get_full_path()
        return redirect(next(same, None) or start_job(user, kind, next_url, back_url, **arguments))
    outcome = run_now(user, kind, **arguments)
    if outcome.message:
        messages.success(request, outcome.message)
    return redirect(outcome.next_url or next_url)
