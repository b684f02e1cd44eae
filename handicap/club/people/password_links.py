"""Invitations and password links. A person has one at most, which ends with its maker's rights."""

import secrets
from datetime import timedelta

from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _

from handicap.club.mail import outbox
from handicap.club.models import AuditEntry, Club, PasswordLink, User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation

LIFETIME = timedelta(days=7)


@operation(Permission.MANAGE_CLUB)
def make_password_link(actor: User, person: User) -> str:
    """The path of a page where this person can choose a password, once."""
    audit.note(actor, person, AuditEntry.Verb.CHANGED, {}, {"password_link": audit.MASK})
    link = PasswordLink(person=person, maker=actor, salt=secrets.token_hex(16))
    link.save()
    return path_of(link)


def mail_password_link(actor: User, person: User, path: str) -> bool:
    """Returns whether it is mailed. Her own language is not known, so it is in the club's."""
    club = Club.current()
    facts = {"maker": actor.name, "club": club.name, "name": person.username}
    with translation.override(club.language):
        if person.has_usable_password():
            subject, opening = _("A new password"), _("%(maker)s has made a password link for you.")
        else:
            subject, opening = _("An invitation from %(club)s"), _("%(maker)s has made an account for you.")
        how = _("Your user name is %(name)s. Choose a password to go with it.")
        ending = _("The link works once, and expires after seven days.")
        body = f"{opening % facts} {how % facts}\n\n{outbox.link(path)}\n\n{ending}"
        return outbox.post_mail(person.email, subject % facts, body)


def open_links() -> QuerySet[PasswordLink]:
    return PasswordLink.objects.filter(made_at__gte=timezone.now() - LIFETIME).select_related("person")


def path_of(link: PasswordLink) -> str:
    return reverse("welcome", args=[link.person_id, _token(link)])


def invited_by_link(person_pk: int, token: str) -> User | None:
    link = open_links().filter(person__pk=person_pk).first()
    return link.person if link and constant_time_compare(token, _token(link)) else None


def cancel_lapsed_links(person: User) -> None:
    """Those to her if she may not log in, and those by her if she may not make them. For good."""
    to_her = Q(pk__in=[] if person.is_active else [person.pk])
    by_her = Q(maker__in=[] if person.may(Permission.MANAGE_CLUB) else [person.pk])
    PasswordLink.objects.filter(to_her | by_her).delete()


def _token(link: PasswordLink) -> str:
    """It changes with her password, so it works once. The database alone does not give it away."""
    secret = link.salt + link.person.password
    return salted_hmac("voorgift.welcome", secret, algorithm="sha256").hexdigest()[:40]
