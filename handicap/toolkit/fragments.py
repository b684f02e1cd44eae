"""Parts of a page that seldom change between two makings of it, such as a boat's row on a live page."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import msgspec
from django.conf import settings
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.safestring import SafeString

from handicap.right_of_way import give_way

MOST_KEPT = 4096


@dataclass(frozen=True)
class _Request:
    template: str
    language: str | None
    zone: str
    encoded: bytes
    values: dict[str, Any] = field(compare=False)


def fragment(template: str, **values: Any) -> SafeString:
    """The template sees only these values, so equal values give the same text."""
    give_way()
    language, zone = translation.get_language(), timezone.get_current_timezone_name()
    request = _Request(template, language, zone, msgspec.msgpack.encode(values), values)
    return (_rendered.__wrapped__ if settings.DEBUG else _rendered)(request)


@lru_cache(maxsize=MOST_KEPT)
def _rendered(request: _Request) -> SafeString:
    return render_to_string(request.template, request.values)
