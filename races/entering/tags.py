from django import template

register = template.Library()


@register.simple_tag
def entry_invitation(record: object) -> str:
    return ""


@register.simple_tag
def requests_waiting(record: object) -> str:
    return ""
