from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache

from handicap.club.access import public
from handicap.club.models import Club


@public
@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    try:
        Club.objects.exists()
    except DatabaseError:
        return HttpResponse("database unusable\n", content_type="text/plain", status=503)
    return HttpResponse("ok\n", content_type="text/plain")
