"""The prize list and the trophies, as everyone reads them."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from handicap.club.access.guards import shared
from handicap.club.access.middleware import club_of
from handicap.toolkit.downloads import pdf_response
from races.common.finding import is_committee
from races.common.labels import status_text
from races.models import Trophy
from races.prizes.contests import Contest, find_contest, prizes_url, races_to_come, shown_with_correction
from races.prizes.pdf import prizes_pdf
from races.prizes.trophies import holders_of, visible_trophies
from races.prizes.winners import Jury


def _prize_list(request: HttpRequest, contest: Contest) -> dict[str, Any]:
    shown, is_to_be_corrected = shown_with_correction(contest, is_committee(request))
    cautions = [_("A correction is pending, and may change these prizes.")] if is_to_be_corrected else []
    if count := races_to_come(contest):
        to_come = ngettext(
            "%(count)s race is still to be sailed.", "%(count)s races are still to be sailed.", count
        )
        cautions.append(to_come % {"count": count})
    return {
        "title": _("Prize list of %(event)s") % {"event": contest},
        "shown": shown,
        "publication": shown and shown.publication,
        "awards": Jury(shown.results).prize_list(contest.prize_places, list(contest.prizes.all()))
        if shown
        else [],
        "cautions": cautions,
    }


@shared
def prize_list(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    contest = find_contest(request, kind, pk)
    links = {name: prizes_url(contest, f"prizes-{name}") for name in ("pdf", "edit")}
    context = _prize_list(request, contest) | {"contest": contest, "links": links}
    return render(request, "races/prizes/prize_list.html", context)


@shared
def prize_list_pdf(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    made = _prize_list(request, find_contest(request, kind, pk))
    if made["shown"] is None:
        raise Http404
    status = " · ".join([status_text(made["publication"]), *made["cautions"]])
    return pdf_response(prizes_pdf(club_of(request), made["title"], status, made["awards"]), made["title"])


@shared
def trophy(request: HttpRequest, pk: int) -> HttpResponse:
    found: Trophy = get_object_or_404(visible_trophies(request), pk=pk)
    return render(
        request, "races/prizes/trophy.html", {"trophy": found, "holders": holders_of(request, found)}
    )
