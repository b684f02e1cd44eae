"""Tells a monitor whether the database, the disk and Redis can be used."""

from django.conf import settings
from django.core.cache import cache
from django.db import Error
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache
from redis import RedisError

from handicap.club.access.guards import public
from handicap.club.models import Club, SentForm
from handicap.toolkit import outages
from handicap.toolkit.outages import Outage, outage_of

TRIAL_BYTES = 100_000


@public
@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    fault = _fault()
    return HttpResponse(f"{fault or 'ok'}\n", content_type="text/plain", status=503 if fault else 200)


def _fault() -> str:
    if outages.disk_is_nearly_full():
        return "disk full"
    try:
        Club.objects.exists()
        if outages.disk_refused.is_set():  # a quota, or the disk of a database elsewhere
            SentForm(key="trial", location="x" * TRIAL_BYTES).save()
            SentForm.objects.filter(key="trial").delete()
            outages.disk_refused.clear()
        if settings.REDIS_URL:
            cache.get("health")
    except Error as error:
        return "disk full" if outage_of(error) is Outage.DISK else "database unusable"
    except RedisError:
        return "Redis does not answer: long tasks cannot start"
    return ""
