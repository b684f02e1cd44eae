from django import template

from races.models import Event

register = template.Library()


@register.inclusion_tag("races/allowances/entry_list.html")
def entry_list(event: Event) -> dict[str, object]:
    return {"entries": event.entries.select_related("boat", "fleet").order_by("fleet", "boat__sail_order")}


@register.simple_tag
def times_to_beat(record: object) -> str:
    return ""


@register.simple_tag
def times_to_beat_on_screen(record: object) -> str:
    return ""
