"""The board, as everyone reads it."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.cache import get_conditional_response, patch_cache_control
from django.utils.http import quote_etag
from django.utils.translation import gettext as _

from handicap.club.access.guards import public, shared
from handicap.club.access.middleware import club_of
from handicap.toolkit.downloads import pdf_response
from handicap.toolkit.pages import absolute_url
from races.common.finding import find_event, visible_events
from races.models.notices import Notice, NoticeVersion
from races.notices.board import Board
from races.notices.poster import poster_pdf


def find_notice(request: HttpRequest, pk: int) -> Notice:
    return get_object_or_404(Notice.objects.select_related("event"), pk=pk, event__in=visible_events(request))


@shared
def board(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    return render(request, "races/notices/board.html", {"event": event, "board": Board.of(event)})


@shared
def notice(request: HttpRequest, pk: int) -> HttpResponse:
    found = find_notice(request, pk)
    latest, *earlier = NoticeVersion.objects.listed().filter(notice=found)
    return render(
        request, "races/notices/notice.html", {"notice": found, "latest": latest, "earlier": earlier}
    )


@public  # not shared, which would keep megabytes in memory and zip them every second
def pdf(request: HttpRequest, pk: int, version: int | None = None) -> HttpResponse:
    """A link without a version, which sailors pass on, gives only what is in force."""
    found = find_notice(request, pk)
    versions = NoticeVersion.objects.listed().filter(notice=found)
    shown = (versions.filter(number=version) if version else versions).first()
    if shown is None:
        raise Http404
    if not shown.pdf or not (version or shown.is_in_force):
        return redirect(found)
    state = _("replaced") if shown.replaced_at else _("withdrawn") if found.withdrawn_at else ""
    name = f"{state} {found.event} {found.label} v{shown.number}"
    etag = quote_etag(f"{shown.pdf.digest}-{shown.number}-{shown.is_in_force:d}")
    response = get_conditional_response(request, etag) or pdf_response(bytes(shown.pdf.content), name)
    response["ETag"] = etag
    # No proxy may keep what can be replaced or removed.
    patch_cache_control(response, private=True, no_cache=True)
    return response


@shared
def poster(request: HttpRequest, pk: int) -> HttpResponse:
    event = find_event(request, pk)
    url = absolute_url(request, event.get_absolute_url())
    return pdf_response(poster_pdf(club_of(request), event, url), f"{event} poster")
