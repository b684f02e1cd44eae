"""Invitations and password links. A person has one at most, which ends with its maker's rights."""

import secrets
from datetime import timedelta

from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac

from handicap.club.models import AuditEntry, PasswordLink, User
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
