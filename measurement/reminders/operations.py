"""One mail for each certificate that runs out with nothing to follow it."""

from datetime import date, timedelta
from functools import partial

from django.db.models import QuerySet
from django.db.models.functions import Lower
from django.utils.translation import gettext as _

from handicap.club.access.strangers import new_token
from handicap.club.mail.lists import post_to_list
from handicap.club.mail.outbox import link, mail_is_on
from handicap.club.models import Club, Reader
from handicap.right_of_way import as_visitor, give_way
from handicap.toolkit.wording import day
from handicap.toolkit.writing import writing
from measurement.models import Boat, Certificate

NOTICE = timedelta(days=30)


def remind_owners() -> None:
    club = Club.current()
    forget_former_owners()
    if not mail_is_on() or club.is_demo:  # whose owners are made up
        return
    expiring = _expiring(club.today())
    told = {reader.address: reader.told_of for reader in _owners()}
    for number, address in list(expiring.values_list("number", "boat__owner_email")):
        if number not in told.get(address.lower(), ()):
            # One at a time, because a whole fleet expires on 31 December.
            with as_visitor():
                give_way()
            with writing():
                certificate = expiring.filter(number=number).first()
                if certificate and not _is_followed(certificate):
                    _remind(certificate, club)


def forget_former_owners() -> None:
    with writing():
        _owners().exclude(address__in=Boat.objects.values(address=Lower("owner_email"))).delete()


def _owners() -> QuerySet[Reader]:
    return Reader.objects.filter(kind=Reader.Kind.REMINDERS)


def _expiring(today: date) -> QuerySet[Certificate]:
    """Not those that are, or are going to be, withdrawn or superseded."""
    running_out = Certificate.valid_on(today).filter(valid_until__lte=today + NOTICE, ended_on=None)
    return running_out.filter(boat__is_active=True).exclude(boat__owner_email="").select_related("boat")


def _is_followed(certificate: Certificate) -> bool:
    """Also after a gap: one that is issued for next season leaves the owner nothing to do."""
    later = Certificate.valid_on_or_after(certificate.first_invalid_day).filter(boat=certificate.boat_id)
    return any(each.line == certificate.line for each in later)


def _remind(certificate: Certificate, club: Club) -> None:
    address = certificate.boat.owner_email.lower()
    reader = _owners().filter(address=address).first() or Reader(
        kind=Reader.Kind.REMINDERS, address=address, token=new_token()
    )
    if not reader.is_stopped and certificate.number not in reader.told_of:
        reader.told_of, reader.language = [*reader.told_of, certificate.number], club.language
        reader.save()
        post_to_list([reader], partial(_reminder, certificate))


def _reminder(certificate: Certificate) -> tuple[str, str]:
    line = f" ({certificate.line_name})" if certificate.line_name else ""
    facts = {
        "boat": certificate.boat,
        "number": certificate.number + line,
        "day": day(certificate.valid_until),
    }
    said = _(
        "Certificate %(number)s of %(boat)s is valid up to and including %(day)s. "
        "Ask the measurer for a new one if you want to go on racing."
    )
    subject = _("The certificate of %(boat)s is about to expire")
    return subject % facts, f"{said % facts}\n\n{link(certificate.get_absolute_url())}"
