from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.access.guards import requires, shared
from handicap.club.access.middleware import club_of
from handicap.club.permissions import Permission
from handicap.toolkit.downloads import pdf_response, table_download
from measurement.lists import exports
from measurement.lists.pdf import rating_list_pdf
from measurement.models import OwnRule


@shared
def rating_list(request: HttpRequest, extension: str) -> HttpResponse:
    today = timezone.localdate()
    sheets = [exports.certified_sheet(today)]
    if extension != "csv":  # which holds one sheet
        sheets += [
            exports.declared_sheet(today),
            *(exports.own_rule_sheet(today, r) for r in OwnRule.adopted()),
        ]
    return table_download(f"{_('Rating list')} {today}", extension, *sheets)


@shared
def own_rating_list(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    today, own_rule = timezone.localdate(), get_object_or_404(OwnRule.adopted(), pk=pk)
    name = f"{_('Rating list')} {own_rule} {today}"
    return table_download(name, extension, exports.own_rule_sheet(today, own_rule))


@shared
def declared_list(request: HttpRequest, extension: str) -> HttpResponse:
    today = timezone.localdate()
    return table_download(f"{_('Declared ratings')} {today}", extension, exports.declared_sheet(today))


@requires(Permission.MEASURE)
def whole_register(request: HttpRequest, extension: str) -> HttpResponse:
    today = timezone.localdate()
    rules = OwnRule.adopted() if extension != "csv" else ()
    own = (exports.own_measurements_sheet(today, own_rule) for own_rule in rules)
    return table_download(f"{_('Boats')} {today}", extension, exports.register_sheet(today), *own)


@shared
def printed_rating_list(request: HttpRequest) -> HttpResponse:
    today = timezone.localdate()
    return pdf_response(rating_list_pdf(club_of(request), today), f"{_('Rating list')} {today}")
