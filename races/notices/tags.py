from math import ceil
from typing import Any

from django import template
from django.utils.translation import ngettext

from races.models import Event
from races.models.notices import NoticeFile
from races.notices.board import Board

register = template.Library()


@register.inclusion_tag("races/notices/summary.html")
def board_summary(event: Event) -> dict[str, Any]:
    board = Board.of(event)
    # Hearings and decisions are on the board too.
    is_used = board.latest or event.cases.exclude(number=None).exists()
    return {"event": event, "board": board, "is_used": is_used}


@register.inclusion_tag("races/notices/on_screen.html")
def newest_notice(event: Event) -> dict[str, Any]:
    return {"board": Board.of(event)}


@register.filter
def pdf_facts(file: NoticeFile) -> str:
    pages = ngettext("%(count)s page", "%(count)s pages", file.pages) % {"count": file.pages}
    return f"{pages}, {ceil(file.size / 1024)}\N{NO-BREAK SPACE}kB"
