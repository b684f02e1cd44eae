from typing import Any

from django import template
from django.http import HttpRequest

from races.prizes.trophies import visible_trophies

register = template.Library()


@register.inclusion_tag("races/prizes/trophy_rows.html")
def trophies(request: HttpRequest) -> dict[str, Any]:
    return {"trophies": visible_trophies(request)}
