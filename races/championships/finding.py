"""Which championships a visitor may see."""

from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from races.common.finding import is_committee
from races.models import Championship, ChampionshipPublication, Event


def visible_championships(request: HttpRequest) -> QuerySet[Championship]:
    """One that has results of an event that is not public would give those away."""
    if is_committee(request):
        return Championship.objects.all()
    return public_championships()


def public_championships() -> QuerySet[Championship]:
    hidden = Event.objects.filter(is_public=False, counted_in__championship=OuterRef("pk"))
    return Championship.objects.filter(
        ~Exists(hidden.filter(races__starts__has_results=True)),
        ~Exists(hidden.filter(publications__isnull=False)),
        ~Exists(ChampionshipPublication.objects.filter(championship=OuterRef("pk"), events__is_public=False)),
        is_public=True,
    )


def find_championship(request: HttpRequest, pk: int) -> Championship:
    return get_object_or_404(visible_championships(request), pk=pk)
