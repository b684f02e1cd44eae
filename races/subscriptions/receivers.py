"""What follows here from changes elsewhere."""

from typing import Any

from django.db.models.signals import post_save
from django.dispatch import receiver

from handicap.club.models import Mail
from measurement.boats.signals import erasing
from measurement.erasing.eraser import Eraser
from races.models import Event, Publication
from races.publishing.signals import published
from races.subscriptions.announcing import mail_results
from races.subscriptions.erasing import erase_from_mail


@receiver(published)
def tell_those_who_asked(publication: Publication, **_signal: Any) -> None:
    mail_results(publication)


@receiver(post_save, sender=Event)
def hold_back_what_is_no_longer_public(instance: Event, **_signal: Any) -> None:
    if not instance.is_public:
        Mail.waiting().filter(reader__subscription__event=instance).delete()


@receiver(erasing)
def erase_his_mail(eraser: Eraser, **_signal: Any) -> None:
    erase_from_mail(eraser)
