"""Who has asked for an event's results by mail."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from handicap.club.models import Reader
from races.models.events import Event


class Subscription(models.Model):
    """Anyone can type any address, so it counts only once the link that was mailed there is used."""

    event = models.ForeignKey(Event, models.CASCADE, related_name="subscriptions")
    reader = models.OneToOneField(Reader, models.CASCADE, related_name="subscription")
    asked_at = models.DateTimeField(default=timezone.now)
    is_confirmed = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.event}, {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("by-mail-confirm", args=[self.reader.token])
