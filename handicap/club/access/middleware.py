"""Each request runs in the visitor's language and the club's time zone."""

import logging
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.cache import patch_vary_headers
from django.utils.translation.trans_real import parse_accept_lang_header

from handicap.club.access.guards import may
from handicap.club.models import Club
from handicap.club.permissions import Permission
from handicap.toolkit.outages import outage_of

YEAR_S = 365 * 24 * 3600
LANGUAGES = dict(settings.LANGUAGES)

Handler = Callable[[HttpRequest], HttpResponse]

log = logging.getLogger(__name__)


def club_of(request: HttpRequest) -> Club:
    if "club" not in request.__dict__:
        request.__dict__["club"] = Club.current()
    club: Club = request.__dict__["club"]
    return club


def club_middleware(respond: Handler) -> Handler:
    def handle(request: HttpRequest) -> HttpResponse:
        if request.path == "/healthz":  # must answer when the database does not
            return respond(request)
        try:
            club = club_of(request)
        except Error as error:
            with translation.override(_language(request, Club())):
                if response := _say_outage(request, error):
                    return response
            raise
        language = _language(request, club)
        with translation.override(language), timezone.override(club.zone):
            response = respond(request)
        # A PDF in the other language is no reason to switch the pages.
        is_chosen = request.GET.get("lang") == language != request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME)
        if is_chosen and response.get("Content-Type", "").startswith("text/html"):
            response.set_cookie(settings.LANGUAGE_COOKIE_NAME, language, max_age=YEAR_S, samesite="Lax")
        if "Content-Language" not in response:  # else its address names the language
            response["Content-Language"] = language
            patch_vary_headers(response, ("Accept-Language", "Cookie"))
        return response

    handle.__dict__["process_exception"] = _say_outage
    return handle


def _say_outage(request: HttpRequest, error: Exception) -> HttpResponse | None:
    """Without asking the database for anything."""
    outage = outage_of(error)
    if outage is None:
        return None
    log.error("%s %s: %s", request.method, request.path, error)
    if request.path.startswith("/api/") or request.content_type == "application/json":
        response: HttpResponse = JsonResponse({"detail": outage.label})
    else:
        response = HttpResponse(render_to_string("club/access/outage.html", {"cause": outage.label}))
    response.status_code, response["Retry-After"] = 503, "30"
    return response


def wished_language(cookie: str, accept_language: str) -> str:
    """The visitor's own choice, else her browser's. Empty if neither is ours."""
    accepted = (code.partition("-")[0] for code, _weight in parse_accept_lang_header(accept_language))
    return next((wish for wish in (cookie, *accepted) if wish in LANGUAGES), "")


def _language(request: HttpRequest, club: Club) -> str:
    if (asked := request.GET.get("lang", "")) in LANGUAGES:
        return asked
    cookie = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, "")
    return wished_language(cookie, request.headers.get("Accept-Language", "")) or club.language


def page_context(request: HttpRequest) -> dict[str, Any]:
    return {
        "club": club_of(request),
        "may": {permission.value: may(request, permission) for permission in Permission},
        "language": translation.get_language(),
    }
