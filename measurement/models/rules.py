from datetime import date

import msgspec
from django.db import models
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from handicap.rule.formulas.model import FormulaRule
from handicap.rule.version import Rule

DEFAULT_RULE_NAME = "Vreedenburgh"


class OwnRule(models.Model):
    """A rule that the club has written as formulas. Where a record names none, Vreedenburgh's is meant."""

    name = models.CharField(_("name"), max_length=60)

    printed = ("name",)

    class Meta:
        verbose_name = _("rule")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def adopted(cls) -> "models.QuerySet[OwnRule]":
        return cls.objects.filter(pk__in=RuleVersion.adopted().values("own_rule"))

    @property
    def adopted_versions(self) -> list["RuleVersion"]:
        """The latest first."""
        return list(RuleVersion.adopted().filter(own_rule=self))

    def formulas_on(self, day: date) -> FormulaRule:
        return RuleVersion.in_force(day, self.pk).formulas


class RuleVersion(models.Model):
    """A draft can be edited. Once adopted, a version never changes."""

    name = models.CharField(_("name"), max_length=60)
    own_rule = models.ForeignKey(
        OwnRule, models.PROTECT, null=True, blank=True, related_name="versions", verbose_name=_("rule")
    )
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
    def in_force(cls, day: date, own_rule_pk: int | None = None) -> "RuleVersion":
        """The first version also serves for the days before it."""
        versions = cls.adopted().filter(own_rule=own_rule_pk)
        return versions.filter(effective_from__lte=day).first() or versions.reverse()[0]

    @cached_property
    def rule(self) -> Rule:
        """Of a version of Vreedenburgh's."""
        return msgspec.convert(self.parameters, Rule)

    @cached_property
    def formulas(self) -> FormulaRule:
        """Of a version of an own rule."""
        return msgspec.convert(self.parameters, FormulaRule)

    @property
    def usual_name(self) -> str:
        return f"{str(self.own_rule)[:55]} {self.effective_from.year}"

    @property
    def definition(self) -> Rule | FormulaRule:
        return self.formulas if self.own_rule_id else self.rule
