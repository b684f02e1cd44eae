from django.http import HttpRequest, HttpResponse

from handicap.club.access.guards import requires
from handicap.club.imports.importing import import_page
from handicap.club.permissions import Permission


@requires(Permission.MEASURE)
def import_fleet(request: HttpRequest) -> HttpResponse:
    return import_page(request, "fleet")


@requires(Permission.DECLARE_RATINGS)
def import_declared(request: HttpRequest) -> HttpResponse:
    return import_page(request, "declared")


@requires(Permission.MEASURE)
def import_own_fleet(request: HttpRequest, pk: int) -> HttpResponse:
    return import_page(request, "own-fleet", pk)
