"""The board, as everyone reads it."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from handicap.club.access.guards import shared
from races.common.finding import find_event


@shared
def board(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "races/notices/board.html", {"event": find_event(request, pk)})
