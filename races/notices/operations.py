"""Posting, changing and withdrawing notices. Every time on the board is the server's, taken here."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import timedelta

from django.db.models import Max
from django.utils import timezone

from handicap.club.models import AuditEntry, User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from races.models import Event
from races.models.notices import Notice, NoticeFile, NoticeVersion

# Within this time the same notice is a repeat, from another tab or phone. Next week it is news again.
REPEAT_WITHIN = timedelta(minutes=10)


@dataclass(frozen=True)
class Content:
    title: str = ""
    text: str = ""
    file: NoticeFile | None = None  # one that the notice has, or a new one from `checked_pdf`

    def equals(self, version: NoticeVersion) -> bool:
        digests = {file and file.digest for file in (self.file, version.pdf)}
        return (self.title, self.text) == (version.title, version.text) and len(digests) == 1


def latest_version(notice: Notice) -> NoticeVersion:
    return NoticeVersion.objects.listed().get(notice=notice, replaced_at=None)


def documents_in_force(event: Event) -> set[str]:
    """Their kinds. There is one of each, so that nobody has to guess which holds."""
    return set(event.notices.filter(number=None, withdrawn_at=None).values_list("kind", flat=True))


def posted_already(event: Event, kind: str, content: Content, at_any_time: bool) -> Notice | None:
    versions = NoticeVersion.objects.latest_of(event).filter(notice__kind=kind, notice__withdrawn_at=None)
    if not at_any_time:
        versions = versions.filter(posted_at__gte=timezone.now() - REPEAT_WITHIN)
    return next((version.notice for version in versions if content.equals(version)), None)


@operation(Permission.RUN_RACES)
def post_notice(actor: User, event: Event, content: Content, kind: str = Notice.Kind.NUMBERED) -> Notice:
    notice = Notice(event=event, kind=kind)
    if kind == Notice.Kind.NUMBERED:
        notice.number = (event.notices.aggregate(last=Max("number"))["last"] or 0) + 1
    elif kind in documents_in_force(event):
        raise InputError(
            "The board has this document already. Change it there, or post this as a numbered notice.",
            field="kind",
        )
    _add_version(actor, audit.save(actor, notice), content, 1)
    return notice


@operation(Permission.RUN_RACES)
def change_notice(actor: User, notice: Notice, content: Content) -> NoticeVersion | None:
    """None if that is how it stands already."""
    earlier = latest_version(notice)
    if earlier.notice.withdrawn_at:
        raise InputError("This notice is withdrawn, so it cannot change. Post a new one.")
    if content.equals(earlier):
        return None
    version = _add_version(actor, notice, content, earlier.number + 1)
    earlier.replaced_at = version.posted_at
    audit.save(actor, earlier)
    return version


def _add_version(actor: User, notice: Notice, content: Content, number: int) -> NoticeVersion:
    file = content.file
    if notice.number and not content.title:
        raise InputError("Give the notice a title.", field="title")
    if not (notice.number or content.text or file):
        raise InputError("Type the text, or choose a PDF.", field="text")
    if file and not file.pk:
        # One copy, so that removing it reaches every version that has it.
        same = NoticeFile.objects.filter(versions__notice=notice, digest=file.digest).defer("content")
        file = same.first() or audit.save(actor, file)
    version = NoticeVersion(notice=notice, number=number, title=content.title, text=content.text, file=file)
    version.posted_at = timezone.now()
    return audit.save(actor, version)


@operation(Permission.RUN_RACES)
def withdraw_notice(actor: User, notice: Notice) -> Notice:
    notice = audit.reread(notice)
    notice.withdrawn_at = notice.withdrawn_at or timezone.now()
    return audit.save(actor, notice)


@operation(Permission.RUN_RACES)
def remove_content(actor: User, notice: Notice, texts: Collection[int], files: Collection[int]) -> None:
    """For good: the title and text of these versions, and these PDFs. Both go by primary key."""
    now = timezone.now()
    for version in NoticeVersion.objects.listed().filter(notice=notice, pk__in=texts, text_removed_at=None):
        version.title, version.text, version.text_removed_at = "", "", now
        audit.save(actor, version)
    own = NoticeFile.objects.filter(pk__in=notice.versions.values("file"), removed_at=None)
    for file in own.filter(pk__in=files).defer("content"):
        NoticeFile.objects.filter(pk=file.pk).update(content=b"", digest="", removed_at=now)
        audit.note(actor, file, AuditEntry.Verb.CHANGED, {"removed_at": None}, {"removed_at": now})
    if not latest_version(notice).has_content:
        withdraw_notice(actor, notice)


@operation(Permission.RUN_RACES)
def remove_board(actor: User, event: Event) -> None:
    """Before the event itself goes. A notice that is in force never goes unseen."""
    if event.notices.filter(withdrawn_at=None).exists():
        raise InputError(
            "%(event)s has notices on its board. Withdraw those first; they then go with the event.",
            event=event.name,
        )
    versions = list(NoticeVersion.objects.listed().filter(notice__event=event))
    files = {version.file for version in versions if version.file}
    for record in (*versions, *files, *event.notices.all()):
        audit.remove(actor, record)
