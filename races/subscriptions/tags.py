from django import template

from handicap.club.mail.outbox import mail_is_on
from races.models import Event

register = template.Library()


@register.inclusion_tag("races/subscriptions/offer.html")
def results_by_mail(event: Event) -> dict[str, object]:
    return {"event": event, "is_offered": mail_is_on() and event.is_public}
