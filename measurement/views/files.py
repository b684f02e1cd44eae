"""Importing into the register, and downloading it."""

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.access.guards import requires, shared
from handicap.club.imports.importing import import_page
from handicap.club.permissions import Permission
from handicap.toolkit.downloads import table_download
from measurement.files import exports


@requires(Permission.MEASURE)
def import_fleet(request: HttpRequest) -> HttpResponse:
    return import_page(request, "fleet")


@requires(Permission.DECLARE_RATINGS)
def import_declared(request: HttpRequest) -> HttpResponse:
    return import_page(request, "declared")


@shared
def rating_list(request: HttpRequest, extension: str) -> HttpResponse:
    today = timezone.localdate()
    sheets = exports.certified_sheet(today), exports.declared_sheet(today)
    return table_download(f"{_('Rating list')} {today}", extension, *sheets)


@shared
def declared_list(request: HttpRequest, extension: str) -> HttpResponse:
    today = timezone.localdate()
    return table_download(f"{_('Declared ratings')} {today}", extension, exports.declared_sheet(today))


@requires(Permission.MEASURE)
def whole_register(request: HttpRequest, extension: str) -> HttpResponse:
    today = timezone.localdate()
    return table_download(f"{_('Boats')} {today}", extension, exports.register_sheet(today))
