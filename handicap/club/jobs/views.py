from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from handicap.club.access.guards import actor, requires
from handicap.club.jobs.progress import progress_of
from handicap.club.models import Job
from handicap.club.permissions import Permission


@requires(Permission.USE_ACCOUNT)
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=pk, actor=actor(request))
    # The page's own refresh must not use up the message.
    is_opened = request.headers.get("Accept", "").startswith("text/html")
    if job.state == Job.State.DONE and job.next_url and is_opened:
        if job.message:
            messages.success(request, job.message)
        return redirect(job.next_url)
    done, total = progress_of(job)
    return render(request, "club/jobs/job.html", {"job": job, "done": done, "total": total})
