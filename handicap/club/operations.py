"""Writes to the club and its people."""

import secrets
from hashlib import sha256

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.crypto import salted_hmac

from handicap.club import audit
from handicap.club.audit import operation
from handicap.club.models import ApiToken, Club, PasswordLink, User
from handicap.club.password_links import cancel_lapsed_links
from handicap.club.permissions import Permission, Role
from handicap.messages import InputError
from handicap.toolkit.writing import writing


def setup_token() -> str:
    """Known only to whoever can read the data folder or the server's output."""
    return salted_hmac("voorgift.setup", "first administrator", algorithm="sha256").hexdigest()[:32]


@writing()
def set_up_club(club: Club, administrator: User, password: str, logo_png: bytes = b"") -> User:
    if Club.objects.exists():
        raise InputError("This club has already been set up.")
    administrator.roles = [Role.ADMINISTRATOR.value]
    administrator.set_password(password)
    audit.save(administrator, administrator)
    club.pk = 1
    change_club(administrator, club, logo_png)
    return administrator


@operation(Permission.MANAGE_CLUB)
def change_club(actor: User, club: Club, logo_png: bytes | None = None) -> Club:
    """None leaves the logo as it is; no bytes remove it."""
    if logo_png is not None:
        club.logo_png = logo_png
        club.logo_digest = sha256(logo_png).hexdigest()[:16] if logo_png else ""
    return audit.save(actor, club)


@operation(Permission.MANAGE_CLUB)
def save_person(actor: User, person: User) -> User:
    if person._state.adding:
        person.set_unusable_password()
    audit.save(actor, person)
    if not any(
        user.may(Permission.MANAGE_CLUB) and user.has_usable_password() for user in User.objects.all()
    ):
        raise InputError("The club needs at least one administrator who can log in.", field="roles")
    cancel_lapsed_links(person)
    return person


@operation(Permission.USE_ACCOUNT)
def change_password(actor: User, password: str, revoke_tokens: bool = False) -> None:
    actor.refresh_from_db()
    actor.set_password(password)
    audit.save(actor, actor)
    PasswordLink.objects.filter(person=actor).delete()
    for token in actor.tokens.filter(revoked_at=None) if revoke_tokens else ():
        revoke_token(actor, token.pk)


def token_digest(secret: str) -> str:
    """A token is 256 random bits, so a fast hash is enough."""
    return sha256(secret.encode()).hexdigest()


@operation(Permission.USE_ACCOUNT)
def make_token(actor: User, name: str) -> str:
    secret = f"vg_{secrets.token_urlsafe(32)}"
    audit.save(actor, ApiToken(user=actor, name=name, digest=token_digest(secret)))
    return secret


def revocable_tokens(actor: User) -> QuerySet[ApiToken]:
    tokens = ApiToken.objects.filter(revoked_at=None)
    return tokens if actor.may(Permission.MANAGE_CLUB) else tokens.filter(user=actor)


@operation(Permission.USE_ACCOUNT)
def revoke_token(actor: User, token_id: int) -> None:
    for token in revocable_tokens(actor).filter(pk=token_id):
        token.revoked_at = timezone.now()
        audit.save(actor, token)
