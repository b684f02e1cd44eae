import secrets
from hashlib import sha256

from django.db.models import QuerySet
from django.utils import timezone

from handicap.club.models import ApiToken, User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation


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
