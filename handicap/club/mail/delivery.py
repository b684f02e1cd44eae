"""One round of sending. No transaction is open while the mail server is spoken to."""

import smtplib
from collections.abc import Collection
from datetime import datetime, timedelta
from functools import partial

from django.conf import settings
from django.db.models import Min, Q, QuerySet
from django.utils import timezone

from handicap.club.jobs.running import patiently
from handicap.club.mail.message import message_of
from handicap.club.mail.server import MailServer, in_ascii
from handicap.club.mail.smtp import NotSent, connected, hand_over
from handicap.club.models import Club, Mail
from handicap.right_of_way import give_way
from handicap.toolkit.writing import writing

FIRST_PAUSE, LONGEST_PAUSE = timedelta(seconds=15), timedelta(hours=1)
TRIED_FOR = timedelta(days=4)  # RFC 5321, 4.5.4.1
CLAIMED_FOR = timedelta(minutes=10)  # after which the process that was sending it is taken for dead

Fault = Mail.Fault


def send_due_mail() -> None:
    """Once the mail server answers, all that waited for it goes too, in the order of posting."""
    server: MailServer | None = settings.MAIL_SERVER
    give_up_old_mail()
    if server is None or not _unclaimed().filter(due_at__lte=timezone.now()).exists():
        return
    club = Club.current()
    try:
        with connected(server) as line:
            # Those that were put off come last: one that breaks the line must not hold up the others.
            ready = sorted(_ready().values_list("pk", "fault"), key=lambda row: row[1] == Fault.DEFERRED)
            for pk, _fault in ready:
                if mail := _claim(pk):
                    _send(mail, line, server, club)
    except NotSent as failure:
        _put_off_due_mail(failure)


def next_due() -> datetime | None:
    due: datetime | None = Mail.waiting().aggregate(at=Min("due_at"))["at"]
    return due


def give_up_old_mail() -> None:
    if (old := _unclaimed().filter(posted_at__lt=timezone.now() - TRIED_FOR)).exists():
        with writing():
            old.update(state=Mail.State.FAILED, body="")


def _unclaimed() -> QuerySet[Mail]:
    return Mail.waiting().exclude(claimed_until__gt=timezone.now())


def _ready() -> QuerySet[Mail]:
    return _unclaimed().filter(Q(due_at__lte=timezone.now()) | ~Q(fault=Fault.DEFERRED))


def _claim(pk: int) -> Mail | None:
    """None if another process was first, or its reader has stopped it."""
    give_way()
    with writing():
        until = timezone.now() + CLAIMED_FOR
        if _ready().filter(pk=pk).update(claimed_until=until, due_at=until):
            return Mail.objects.select_related("reader").get(pk=pk)
    return None


def _send(mail: Mail, line: smtplib.SMTP, server: MailServer, club: Club) -> None:
    """Raises what also stands in the way of the next one."""
    try:
        if not (recipient := in_ascii(mail.to)):
            raise NotSent(Fault.ADDRESS)
        hand_over(line, server.sender, recipient, message_of(mail, server, club))
    except NotSent as failure:
        patiently(partial(_note_failure, [mail.pk], mail.attempts, failure))
        if failure.fault in (Fault.LOGIN, Fault.SENDER):
            raise
        if line.sock is None:
            raise NotSent(Fault.UNREACHABLE, failure.reply) from failure
    else:
        patiently(partial(_note_success, mail.pk))  # or it would be sent again


def _note_success(pk: int) -> None:
    with writing():
        Mail.objects.filter(pk=pk).update(
            state=Mail.State.SENT, to="", subject="", body="", reader=None, fault="", reply=""
        )


def _note_failure(pks: Collection[int], earlier_attempts: int, failure: NotSent) -> None:
    pause = min(FIRST_PAUSE * 2 ** min(earlier_attempts, 16), LONGEST_PAUSE)
    is_final = failure.fault in (Fault.REFUSED, Fault.ADDRESS)
    with writing():
        Mail.objects.filter(pk__in=pks).update(
            attempts=earlier_attempts + 1,
            due_at=timezone.now() + pause,
            claimed_until=None,
            fault=failure.fault,
            reply=failure.reply,
            **({"state": Mail.State.FAILED, "body": ""} if is_final else {}),
        )


def _put_off_due_mail(failure: NotSent) -> None:
    give_way()
    with writing():
        due = _unclaimed().filter(due_at__lte=timezone.now())
        for attempts in set(due.values_list("attempts", flat=True)):
            _note_failure(list(due.filter(attempts=attempts).values_list("pk", flat=True)), attempts, failure)
