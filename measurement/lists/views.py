from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.access.guards import requires, shared
from handicap.club.access.middleware import club_of
from handicap.club.permissions import Permission
from handicap.toolkit.downloads import pdf_response, table_download
from measurement.lists import exports
from measurement.lists.pdf import rating_list_pdf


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


@shared
def printed_rating_list(request: HttpRequest) -> HttpResponse:
    today = timezone.localdate()
    return pdf_response(rating_list_pdf(club_of(request), today), f"{_('Rating list')} {today}")
