"""A download of results is made once, and sent again for as long as they stay the same."""

from collections.abc import Callable
from hashlib import sha256

import msgspec
from django.core.cache.backends.locmem import LocMemCache
from django.http import HttpRequest, HttpResponse
from django.utils import translation

from handicap.club.access.middleware import club_of
from races.results.shown import Shown

MOST_KEPT = 32

_made = LocMemCache("downloads", {"TIMEOUT": None, "OPTIONS": {"MAX_ENTRIES": MOST_KEPT}})


def reused(
    request: HttpRequest, shown: Shown, name: str, make: Callable[[str], HttpResponse]
) -> HttpResponse:
    """It is kept under all that it is made from, so it is never out of date and needs no clearing."""
    club, final = club_of(request), shown.final
    inputs = (
        (request.path, name, translation.get_language()),
        (club.name, club.logo_digest, club.time_zone),
        final and (final.pk, final.published_at, final.reason, final.document, shown.replaced_by),
        None if final and shown.results is final.results else shown.results,
    )
    key = sha256(msgspec.msgpack.encode(inputs)).hexdigest()
    response: HttpResponse | None = _made.get(key)
    if response is None:
        _made.set(key, response := make(name))
    return response
