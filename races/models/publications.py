from functools import lru_cache

import msgspec
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from races.models.championships import Championship
from races.models.events import Event
from races.models.results import Difference, EventResults


class FrozenResults(models.Model):
    """One version of final results, with all that went into them. Its figures never change."""

    version = models.PositiveIntegerField(_("version"))
    reason = models.CharField(_("reason"), max_length=300, blank=True)
    published_at = models.DateTimeField(_("published on"), default=timezone.now)
    published_by = models.CharField(_("published by"), max_length=100)
    document = models.TextField()
    corrections = models.JSONField(default=list)

    audit_omits = ("document", "corrections")
    printed = ("reason",)

    class Meta:
        abstract = True

    @cached_property
    def results(self) -> EventResults:
        return _decoded(self.document)

    @property
    def differences(self) -> list[Difference]:
        return msgspec.convert(self.corrections, list[Difference])


class Publication(FrozenResults):
    event = models.ForeignKey(Event, models.PROTECT, related_name="publications", verbose_name=_("event"))
    race_numbers = models.JSONField(_("races"), default=list)

    class Meta:
        verbose_name = _("publication")
        ordering = ["-version"]
        constraints = [models.UniqueConstraint(fields=["event", "version"], name="version_once")]

    def __str__(self) -> str:
        return f"{self.event}, v{self.version}"

    def get_absolute_url(self) -> str:
        return reverse("event-version", args=[self.event_id, self.version])

    @classmethod
    def latest_of_each(cls) -> "models.QuerySet[Publication]":
        last = cls.objects.filter(event=models.OuterRef("event")).values("version")[:1]
        return cls.objects.filter(version=models.Subquery(last))


class ChampionshipPublication(FrozenResults):
    championship = models.ForeignKey(
        Championship, models.PROTECT, related_name="publications", verbose_name=_("championship")
    )
    events = models.ManyToManyField(Event, related_name="+")  # whose results it holds

    class Meta:
        verbose_name = _("publication of a championship")
        ordering = ["-version"]
        constraints = [
            models.UniqueConstraint(fields=["championship", "version"], name="championship_version_once")
        ]

    def __str__(self) -> str:
        return f"{self.championship}, v{self.version}"

    def get_absolute_url(self) -> str:
        return reverse("championship-version", args=[self.championship_id, self.version])


@lru_cache(maxsize=2)  # a live page reads the same publication every second
def _decoded(document: str) -> EventResults:
    return msgspec.json.decode(document, type=EventResults)
