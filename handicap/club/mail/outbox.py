"""Posting mail. It is stored in the caller's transaction, and sent once that is committed."""

from collections.abc import Iterable
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac

from handicap.club.access.strangers import writing_stranger
from handicap.club.mail import postman
from handicap.club.mail.delivery import give_up_old_mail
from handicap.club.mail.server import in_ascii
from handicap.club.models import Club, Mail
from handicap.toolkit.writing import writing

KEPT_FOR = timedelta(days=7)  # for the administrator to see what failed
# To one mailbox in a day, lists apart. The second holds when the committee declines a flood of requests.
MOST_BY_STRANGERS, MOST_BY_ANYONE = 10, 50


def mail_is_on() -> bool:
    return settings.MAIL_SERVER is not None


def link(path: str) -> str:
    return f"{settings.PUBLIC_URL}{path}"


def post_mail(to: str, subject: str, body: str) -> bool:
    """Plain text, which the caller words in its reader's language. Returns whether it will be sent."""
    if not mail_is_on() or not to:
        return False
    mailbox, since = _mailbox_of(to), timezone.now() - timedelta(days=1)
    earlier = Mail.objects.filter(mailbox=mailbox, posted_at__gt=since).count()
    if (stranger := writing_stranger.get()) and earlier >= MOST_BY_STRANGERS:
        stranger.gets_no_mail = True
        return False
    if earlier >= MOST_BY_ANYONE:
        Mail.objects.create(to=to, subject=subject, state=Mail.State.FAILED, fault=Mail.Fault.TOO_MANY)
        return False
    post_all([Mail(to=to, subject=subject, body=signed(body, Club.current()), mailbox=mailbox)])
    return True


def _mailbox_of(address: str) -> str:
    """Providers deliver A.nna+1@ to anna@, so those count as one."""
    name, _at, domain = in_ascii(address).lower().rpartition("@")
    plain = f"{name.partition('+')[0].replace('.', '')}@{domain}"
    return salted_hmac("voorgift.mailbox", plain, algorithm="sha256").hexdigest()


def signed(body: str, club: Club) -> str:
    return f"{body.strip()}\n\n{club.name}\n"


def post_all(mails: Iterable[Mail]) -> None:
    if Mail.objects.bulk_create(mails):
        transaction.on_commit(postman.wake, robust=True)


def tend_outbox() -> None:
    """Clears out the old, and takes up what a process left when it ended."""
    give_up_old_mail()
    with writing():
        Mail.objects.filter(posted_at__lt=timezone.now() - KEPT_FOR).delete()
    if mail_is_on() and Mail.waiting().exists():
        postman.wake()
