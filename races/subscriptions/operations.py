"""Asking for an event's results by mail, confirming that, and being forgotten."""

from datetime import timedelta

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from handicap.club.access.strangers import Sender, new_token, writing_for
from handicap.club.mail.outbox import link, post_mail
from handicap.club.models import Reader
from handicap.messages import InputError
from handicap.toolkit.writing import writing
from races.common.retention import long_over
from races.models import Event
from races.models.subscriptions import Subscription

CONFIRM_WITHIN = timedelta(days=7)
ASK_AGAIN_AFTER = timedelta(minutes=5)  # sooner than that, the button was pressed twice


def ask_for_results(sender: Sender, event: Event, address: str) -> None:
    """It goes the same way for an address that is on the list, so that the form gives nobody away."""
    address, now = address.lower(), timezone.now()
    with writing_for(sender, "subscription"):
        asked = Subscription.objects.filter(event=event, reader__address=address).first()
        if asked and now - asked.asked_at < ASK_AGAIN_AFTER:
            return
        if asked is None:
            reader = Reader.objects.create(
                kind=Reader.Kind.RESULTS, address=address, language=get_language(), token=new_token()
            )
            asked = Subscription(event=event, reader=reader)
        asked.asked_at = now
        asked.save()
        if not post_mail(address, *_request_to_confirm(asked)):
            raise InputError(
                "This address has been sent too many mails today. Try again tomorrow.", field="email"
            )


def _request_to_confirm(asked: Subscription) -> tuple[str, str]:
    names = {"event": asked.event.name}
    paragraphs = (
        _("Do you want a mail when results of %(event)s are published? Confirm it here:") % names
        + f"\n{link(asked.get_absolute_url())}",
        _("If you did not ask for this, you need do nothing."),
    )
    return _("Confirm: the results of %(event)s by mail") % names, "\n\n".join(paragraphs)


def confirm_subscription(sender: Sender, asked: Subscription) -> None:
    with writing_for(sender, "confirmation"):
        Subscription.objects.filter(pk=asked.pk).update(is_confirmed=True)
        Reader.objects.filter(pk=asked.reader_id).update(language=get_language())


def forget_subscribers() -> None:
    unconfirmed = Q(is_confirmed=False, asked_at__lt=timezone.now() - CONFIRM_WITHIN)
    with writing():
        Subscription.objects.filter(unconfirmed | long_over("asked_at")).delete()
        Reader.objects.filter(kind=Reader.Kind.RESULTS, subscription=None).delete()
