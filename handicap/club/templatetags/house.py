"""Filters and tags that every template has."""

from django import template

from handicap.club import wording
from handicap.club.fragments import fragment

register = template.Library()
for function in (
    wording.clock,
    wording.day,
    wording.duration,
    wording.figure,
    wording.moment,
    wording.signed,
    wording.translated,
):
    register.filter(function)

register.simple_tag(fragment)

SECTIONS = {"calendar": "races", "events": "races", "certificates": "boats", "measurements": "boats"}


@register.filter
def section(path: str) -> str:
    """The item of the main menu that a page belongs under."""
    first = path.split("/")[1]
    return SECTIONS.get(first, first)
