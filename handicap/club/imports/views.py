"""Taking an import back."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, may, requires
from handicap.club.imports import taking_back
from handicap.club.jobs.starting import carry_out
from handicap.club.models import Import
from handicap.club.permissions import Permission
from handicap.toolkit.pages import errors_shown, refusal_of

LARGE_RECORDS = 1000
SHOWN_CHANGES = 20


@requires(Permission.USE_ACCOUNT)
def take_back(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Import, pk=pk)
    if not may(request, Permission(record.permission)):
        raise PermissionDenied
    after, is_large = record.page_without or record.page, record.size > LARGE_RECORDS
    if request.method == "POST":
        if record.taken_back_at:  # the button was pressed twice
            messages.info(request, _("This import has been taken back already."))
            return redirect(after)
        seen = request.POST.get("seen", "")[:20].replace("\0", "")
        with errors_shown(request):
            return carry_out(request, "take-back", after, is_large=is_large, pk=pk, seen=seen)
        return redirect(request.path)
    undoing = taking_back.Undoing.of(actor(request), record)
    changed = [] if record.taken_back_at else undoing.changed_since()
    refusal = ""
    if record.taken_back_at or not is_large:
        refusal = refusal_of(taking_back.take_back, undoing.actor, record, undoing.digest)
    context = {
        "record": record,
        "seen": undoing.digest,
        "back": after if record.taken_back_at else record.page,
        "refusal": refusal,
        "is_told": refusal in map(str, messages.get_messages(request)),  # after a press of the button
        "added": undoing.summary(added=True),
        "restored": undoing.summary(added=False),
        "changed": [(each._meta.verbose_name, str(each)) for each in changed[:SHOWN_CHANGES]],
        "more_changed": max(len(changed) - SHOWN_CHANGES, 0),
    }
    return render(request, "club/imports/take_back.html", context)
