"""Mail that goes on until its reader stops it, which she can do with the link in each."""

from collections.abc import Callable, Iterable
from functools import cache

from django.utils import translation
from django.utils.translation import gettext as _

from handicap.club.mail.outbox import link, mail_is_on, post_all, signed
from handicap.club.models import Club, Mail, Reader

Wording = Callable[[], tuple[str, str]]  # subject and body, in the active language


def post_to_list(readers: Iterable[Reader], wording: Wording) -> None:
    if not mail_is_on():
        return
    club = Club.current()

    @cache
    def worded_in(language: str) -> tuple[str, str]:
        with translation.override(language):
            subject, body = wording()
            return subject, f"{signed(body, club)}\n{_('To stop these mails:')}\n"

    def mail_to(reader: Reader) -> Mail:
        subject, body = worded_in(reader.language)
        stop = link(reader.get_absolute_url())
        return Mail(to=reader.address, subject=subject, body=f"{body}{stop}\n", reader=reader)

    post_all(mail_to(reader) for reader in readers if not reader.is_stopped)


def stop_mailing(reader: Reader) -> None:
    """Also what still waits."""
    stored = Reader.objects.filter(pk=reader.pk)
    if reader.kind == Reader.Kind.RESULTS:
        stored.delete()
    else:
        stored.update(is_stopped=True)
        reader.mails.all().delete()


def resume_mailing(reader: Reader) -> None:
    Reader.objects.filter(pk=reader.pk).update(is_stopped=False)
