from datetime import date
from functools import cached_property

import msgspec
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from handicap.rule.version import Rule


class RuleVersion(models.Model):
    """A draft can be edited. Once adopted, a version never changes."""

    name = models.CharField(_("name"), max_length=60)
    effective_from = models.DateField(_("in force from"))
    notes = models.TextField(_("explanation"), max_length=2000, blank=True)
    parameters = models.JSONField(_("coefficients"))
    adopted_at = models.DateTimeField(_("adopted on"), null=True, blank=True)

    printed = ("name",)

    class Meta:
        verbose_name = _("rule version")
        ordering = ["-effective_from", "-adopted_at", "-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("rule-version", args=[self.pk])

    @classmethod
    def adopted(cls) -> "models.QuerySet[RuleVersion]":
        return cls.objects.filter(adopted_at__isnull=False)

    @classmethod
    def in_force(cls, day: date) -> "RuleVersion":
        """The first version also serves for the days before it."""
        return cls.adopted().filter(effective_from__lte=day).first() or cls.adopted().reverse()[0]

    @cached_property
    def rule(self) -> Rule:
        return msgspec.convert(self.parameters, Rule)
