import msgspec
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from handicap.rule.formulas.model import FormulaRule
from handicap.rule.version import Rule
from measurement.models import OwnRule
from races.models.findings import FairnessReport, WhatIf


class Study(models.Model):
    """A fairness report, or a season rescored. It changes nothing official."""

    BEFORE_1963, SPEED_MODEL, DRAFT = "before-1963", "speed-model", "draft"

    season = models.PositiveSmallIntegerField(null=True)  # None: all
    under = models.CharField(max_length=20, blank=True)  # empty for a report
    # A copy, because a draft can change.
    draft_name = models.CharField(max_length=60, blank=True)
    draft_parameters = models.JSONField(null=True)
    # Of the report, or of the draft.
    own_rule = models.ForeignKey(OwnRule, models.SET_NULL, null=True, related_name="+")
    made_at = models.DateTimeField(default=timezone.now)
    result = models.TextField(blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        titles = {
            "": _("Fairness of the rule"),
            self.BEFORE_1963: _("What if: the rule from before 1963"),
            self.SPEED_MODEL: _("What if: the speed model’s ratings"),
            self.DRAFT: _("What if: %(draft)s") % {"draft": self.draft_name},
        }
        title = (
            f"{titles[self.under]}: {self.own_rule}"
            if self.own_rule and not self.under
            else titles[self.under]
        )
        return f"{title}, {self.season or _('all seasons')}"

    def get_absolute_url(self) -> str:
        return reverse("study", args=[self.pk])

    @property
    def draft(self) -> Rule | FormulaRule:
        if "steps" in (self.draft_parameters or {}):
            return msgspec.convert(self.draft_parameters, FormulaRule)
        return msgspec.convert(self.draft_parameters, Rule)

    @cached_property
    def report(self) -> FairnessReport:
        return msgspec.json.decode(self.result, type=FairnessReport)

    @cached_property
    def what_if(self) -> WhatIf:
        return msgspec.json.decode(self.result, type=WhatIf)
