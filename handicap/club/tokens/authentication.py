"""Who is calling. Cookies play no part."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from handicap.club.models import ApiToken, User
from handicap.club.tokens.operations import token_digest


def _secret_in(authorization: str) -> str | None:
    scheme, _space, secret = authorization.partition(" ")
    return secret.strip() if scheme.lower() in ("bearer", "token") else None


def token_in(authorization: str) -> ApiToken | None:
    valid = ApiToken.objects.filter(revoked_at=None, user__is_active=True).select_related("user")
    secret = _secret_in(authorization)
    return valid.filter(digest=token_digest(secret)).first() if secret else None


class TokenAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        authorization = request.headers.get("Authorization", "")
        if _secret_in(authorization) is None:
            return None
        if (token := token_in(authorization)) is None:
            raise AuthenticationFailed(_("This token is unknown or was revoked."))
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class TokenScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer", "description": "Make one on the page /tokens/."}
