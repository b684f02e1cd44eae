"""How long what sailors typed about themselves is kept."""

from datetime import timedelta

from django.db.models import Q
from django.utils import timezone

from races.models import Race

KEPT_DAYS = 60  # after an event's last race


def long_over(received: str) -> Q:
    """For records with an `event`. `received` names their own time, for an event without races."""
    since = timezone.now() - timedelta(days=KEPT_DAYS)
    # A fleet can resail after the last race's own day.
    recent = Race.objects.filter(Q(date__gte=timezone.localdate(since)) | Q(starts__at__gte=since))
    return Q(**{f"{received}__lt": since}) & ~Q(event__in=recent.values("event"))
