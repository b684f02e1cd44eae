from django import template

register = template.Library()


@register.simple_tag
def board_summary(record: object) -> str:
    return ""


@register.simple_tag
def newest_notice(record: object) -> str:
    return ""
