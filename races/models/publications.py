from functools import cached_property, lru_cache

import msgspec
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from races.models.events import Event
from races.models.results import Difference, EventResults


class Publication(models.Model):
    """One version of an event's final results, with all that went into them. Its figures never change."""

    event = models.ForeignKey(Event, models.PROTECT, related_name="publications", verbose_name=_("event"))
    version = models.PositiveIntegerField(_("version"))
    race_numbers = models.JSONField(_("races"), default=list)
    reason = models.CharField(_("reason"), max_length=300, blank=True)
    published_at = models.DateTimeField(_("published on"), default=timezone.now)
    published_by = models.CharField(_("published by"), max_length=100)
    document = models.TextField()
    corrections = models.JSONField(default=list)

    audit_omits = ("document", "corrections")
    printed = ("reason",)

    class Meta:
        verbose_name = _("publication")
        ordering = ["-version"]
        constraints = [models.UniqueConstraint(fields=["event", "version"], name="version_once")]

    def __str__(self) -> str:
        return f"{self.event}, v{self.version}"

    def get_absolute_url(self) -> str:
        return reverse("event-version", args=[self.event_id, self.version])

    @cached_property
    def results(self) -> EventResults:
        return _decoded(self.document)

    @property
    def differences(self) -> list[Difference]:
        return msgspec.convert(self.corrections, list[Difference])


@lru_cache(maxsize=2)  # a live page reads the same publication every second
def _decoded(document: str) -> EventResults:
    return msgspec.json.decode(document, type=EventResults)
