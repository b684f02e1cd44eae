"""Her choice of boat is a cookie on her device. The server stores nothing of it."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from handicap.club.access.middleware import YEAR_S
from measurement.boats.finding import find_boat
from measurement.models import Boat

COOKIE = "my_boat"  # my-boat.js reads it


def chosen_boat(request: HttpRequest) -> Boat | None:
    return find_boat(request.COOKIES.get(COOKIE, ""))


def remember(response: HttpResponse, boat: Boat | None) -> HttpResponse:
    """Not by the script: Safari keeps a cookie that a script has set for only a week."""
    if boat:
        response.set_cookie(COOKIE, str(boat.pk), YEAR_S, secure=settings.BEHIND_TLS, samesite="Lax")
    else:
        response.delete_cookie(COOKIE, samesite="Lax")
    return response
