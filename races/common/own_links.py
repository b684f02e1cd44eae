"""The private links of what was sent from this device, in a cookie, so that she finds her way back."""

import re

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from handicap.club.access.middleware import YEAR_S
from handicap.club.access.strangers import TOKEN_LENGTH

COOKIE = "own_links"
MOST_KEPT = 12


def own_tokens(request: HttpRequest) -> list[str]:
    return re.findall(f"[0-9a-f]{{{TOKEN_LENGTH}}}", request.COOKIES.get(COOKIE, ""))[:MOST_KEPT]


def to_own_page(request: HttpRequest, path: str, token: str) -> HttpResponse:
    response, tokens = redirect(path), list(dict.fromkeys([token, *own_tokens(request)]))
    kept = "-".join(tokens[:MOST_KEPT])
    response.set_cookie(COOKIE, kept, YEAR_S, secure=settings.BEHIND_TLS, httponly=True, samesite="Lax")
    return response
