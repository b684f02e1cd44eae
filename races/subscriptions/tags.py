from django import template

register = template.Library()


@register.simple_tag
def results_by_mail(record: object) -> str:
    return ""
