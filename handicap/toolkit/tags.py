"""Filters and tags that every template has."""

from django import template

from handicap.right_of_way import give_way
from handicap.toolkit import wording
from handicap.toolkit.fragments import fragment

register = template.Library()
for function in (
    wording.clock,
    wording.day,
    wording.duration,
    wording.figure,
    wording.moment,
    wording.own_words,
    wording.signed,
    wording.translated,
):
    register.filter(function)

register.simple_tag(fragment)


@register.simple_tag(name="give_way")
def give_way_tag() -> str:
    """For each row of a long public table."""
    give_way()
    return ""


SECTIONS = {
    **dict.fromkeys(("calendar", "events", "championships", "prizes", "trophies"), "races"),
    **dict.fromkeys(("my-entry", "entry-requests", "notices"), "races"),
    **dict.fromkeys(("certificates", "measurements"), "boats"),
    "calculator": "rule",
}


@register.filter
def section(path: str) -> str:
    """The item of the main menu that a page belongs under."""
    first = path.split("/")[1]
    return SECTIONS.get(first, first)
