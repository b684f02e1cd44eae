from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from handicap.club.access.guards import public, requires
from handicap.club.access.middleware import club_of
from handicap.club.permissions import Permission
from handicap.toolkit.downloads import pdf_response
from races.common.finding import find_race
from races.finishes import pdf as paper
from races.models import Race


@requires(Permission.RUN_RACES)
def entry_list(request: HttpRequest, pk: int) -> HttpResponse:
    race = find_race(request, pk)
    return pdf_response(paper.entry_list_pdf(club_of(request), race), f"{_('Entry list')} {race}")


@requires(Permission.RUN_RACES)
def finish_sheet(request: HttpRequest, pk: int) -> HttpResponse:
    race = find_race(request, pk)
    return pdf_response(paper.finish_sheet_pdf(club_of(request), race), f"{_('Finish sheet')} {race}")


@public
def start_times(request: HttpRequest, pk: int) -> HttpResponse:
    race = find_race(request, pk)
    if race.method != Race.Method.PURSUIT:
        raise Http404
    return pdf_response(paper.pursuit_pdf(club_of(request), race), f"{_('Start times')} {race}")
