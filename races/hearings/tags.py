from django import template

register = template.Library()


@register.simple_tag
def protest_limit(record: object) -> str:
    return ""


@register.simple_tag
def hearings_waiting(record: object) -> str:
    return ""


@register.simple_tag
def hearings_on_board(event: object) -> str:
    return ""
