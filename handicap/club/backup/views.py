from tempfile import TemporaryFile

from django.conf import settings
from django.http import FileResponse, HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone

from handicap.club.access.guards import actor, requires
from handicap.club.access.middleware import club_of
from handicap.club.backup.archive import pack_backup
from handicap.club.backup.automatic import automatic_backups
from handicap.club.models import AuditEntry
from handicap.club.permissions import Permission
from handicap.club.saving import audit


@requires(Permission.MANAGE_CLUB, saves_form=False)
def backup(request: HttpRequest) -> HttpResponseBase:
    if request.method != "POST":
        return render(request, "club/backup/backup.html", {"automatic": automatic_backups()})
    file = TemporaryFile(dir=settings.DATA_DIR)  # noqa: SIM115 - the response closes it
    pack_backup(file)
    file.seek(0)
    audit.note(actor(request), club_of(request), AuditEntry.Verb.ADDED, {}, {"backup": audit.MASK})
    return FileResponse(file, as_attachment=True, filename=f"voorgift-{timezone.localdate()}.zip")
