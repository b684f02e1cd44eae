from datetime import date, timedelta
from decimal import Decimal

import msgspec
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from handicap.exact import trimmed
from handicap.rule.formulas.model import BANDS, Working
from handicap.rule.tcf import Rating
from handicap.text import squeezed
from measurement.models.boats import Boat, Measurement, OfASailPlan, UnderARule
from measurement.models.rules import RuleVersion


class Status(models.TextChoices):
    VALID = "valid", _("Valid")
    UPCOMING = "upcoming", _("Not yet valid")
    EXPIRED = "expired", _("Expired")
    SUPERSEDED = "superseded", _("Superseded")
    WITHDRAWN = "withdrawn", _("Withdrawn")


class Certificate(UnderARule):
    """Frozen when issued, with a copy of all that it states. Only its ending changes, or a name is erased."""

    number = models.CharField(_("number"), max_length=20, unique=True)
    boat = models.ForeignKey(Boat, models.PROTECT, related_name="certificates", verbose_name=_("boat"))
    measurement = models.ForeignKey(
        Measurement, models.PROTECT, related_name="certificates", verbose_name=_("measurement")
    )
    rule_version = models.ForeignKey(RuleVersion, models.PROTECT, verbose_name=_("rule version"))
    working = models.JSONField()
    tcf_value = models.DecimalField(_("TCF"), max_digits=9, decimal_places=6)  # for sorting; show `tcf`
    valid_from = models.DateField(_("valid from"))
    valid_until = models.DateField(_("valid until"))
    dispensations = models.TextField(_("dispensations"), max_length=400, blank=True)

    sail_number = models.CharField(_("sail number"), max_length=20)
    boat_name = models.CharField(_("name"), max_length=80)
    own_type = models.CharField(_("type as her owner calls it"), max_length=40, blank=True)
    build_year = models.PositiveSmallIntegerField(_("year built"), null=True, blank=True)
    register_number = models.CharField(_("register number"), max_length=20, blank=True)
    owner = models.CharField(_("owner"), max_length=100, blank=True)
    issuer = models.CharField(_("issuer"), max_length=100)
    issued_by = models.CharField(_("issued by"), max_length=100)
    issued_at = models.DateTimeField(_("issued on"), default=timezone.now)
    replaces = models.TextField(_("replaces"), blank=True)

    ended_on = models.DateField(_("no longer valid from"), null=True, blank=True)
    ended_as = models.CharField(_("status"), max_length=12, choices=Status, blank=True)
    superseded_by = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("superseded by")
    )
    withdrawal_reason = models.CharField(_("reason"), max_length=200, blank=True)

    audit_omits = ("working",)
    printed = ("dispensations",)

    class Meta:
        verbose_name = _("certificate")
        ordering = ["-valid_from", "-id"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(valid_until__gte=models.F("valid_from")), name="certificate_period"
            )
        ]

    def __str__(self) -> str:
        return f"{self.number} ({self.sail_number} {self.boat_name})"

    def get_absolute_url(self) -> str:
        return reverse("certificate", args=[self.number])

    @classmethod
    def valid_on(cls, day: date) -> "models.QuerySet[Certificate]":
        return cls.objects.filter(valid_from__lte=day, valid_until__gte=day).exclude(ended_on__lte=day)

    @classmethod
    def valid_on_or_after(cls, day: date) -> "models.QuerySet[Certificate]":
        ends_later = models.Q(ended_on__gt=day) & models.Q(ended_on__gt=models.F("valid_from"))
        return cls.objects.filter(models.Q(ended_on=None) | ends_later, valid_until__gte=day)

    @cached_property
    def rating(self) -> Rating | Working:
        if self.own_rule_id:
            return msgspec.convert(self.working, Working)
        return msgspec.convert(self.working, Rating)

    @property
    def bands(self) -> dict[str, Decimal]:
        return self.rating.bands

    @property
    def changed_particulars(self) -> list[str]:
        """The fields of the boat that no longer are as it states, for as long as it holds."""
        if self.status not in (Status.VALID, Status.UPCOMING):
            return []
        boat, rating = self.boat, self.rating
        stated = {"sail_number": self.sail_number, "name": self.boat_name, "owner": self.owner}
        stated |= {"type": rating.boat.type} if isinstance(rating, Rating) else {}
        return [
            name for name, was in stated.items() if was and squeezed(was) != squeezed(getattr(boat, name))
        ]

    @property
    def tcf(self) -> Decimal:
        return self.rating.tcf

    @property
    def last_day(self) -> date:
        return self.ended_on - timedelta(days=1) if self.ended_on else self.valid_until

    @property
    def first_invalid_day(self) -> date:
        return self.last_day + timedelta(days=1)

    def end_for(self, successor: "Certificate", day: date) -> None:
        self.ended_on, self.ended_as, self.superseded_by = (
            max(day, self.valid_from),
            Status.SUPERSEDED,
            successor,
        )

    def status_on(self, day: date) -> Status:
        if self.ended_on and self.ended_on <= max(day, self.valid_from):
            return Status(self.ended_as)
        if day < self.valid_from:
            return Status.UPCOMING
        return Status.VALID if day <= self.valid_until else Status.EXPIRED

    @property
    def status(self) -> Status:
        return self.status_on(timezone.localdate())


class DeclaredRating(OfASailPlan):
    """A rating from another issuer, taken on trust."""

    class Kind(models.TextChoices):
        FACTOR = "declared", _("Time factor, such as TVF")
        PORTSMOUTH = "py", _("Portsmouth number")
        SW = "sw", _("SW number")
        PHRF = "phrf", _("PHRF, in seconds per mile")

    boat = models.ForeignKey(Boat, models.PROTECT, related_name="declared_ratings", verbose_name=_("boat"))
    issuer = models.CharField(_("issuer"), max_length=100)
    reference = models.CharField(_("certificate number"), max_length=40, blank=True)
    kind = models.CharField(_("kind of rating"), max_length=10, choices=Kind, default=Kind.FACTOR)
    value = models.DecimalField(_("rating"), max_digits=9, decimal_places=4)
    light = models.DecimalField(_("in light wind"), max_digits=9, decimal_places=4, null=True, blank=True)
    medium = models.DecimalField(_("in medium wind"), max_digits=9, decimal_places=4, null=True, blank=True)
    strong = models.DecimalField(_("in strong wind"), max_digits=9, decimal_places=4, null=True, blank=True)
    valid_from = models.DateField(_("valid from"))
    valid_until = models.DateField(_("valid until"))

    BANDS = BANDS

    printed = ("issuer", "reference", "sail_plan")

    class Meta:
        verbose_name = _("declared rating")
        ordering = ["-valid_from", "-id"]

    def __str__(self) -> str:
        return f"{self.boat}, {self.issuer}"

    @classmethod
    def valid_on(cls, day: date) -> "models.QuerySet[DeclaredRating]":
        """Newest first: where two overlap, the first counts."""
        return cls.objects.filter(valid_from__lte=day, valid_until__gte=day)

    @property
    def system_name(self) -> str:
        """Empty for a time factor, which goes by many names."""
        return "" if self.kind == self.Kind.FACTOR else self.kind.upper()

    @property
    def shown_value(self) -> Decimal:
        return self._as_written(self.value)

    @property
    def bands(self) -> dict[str, Decimal]:
        values = {band: getattr(self, band) for band in self.BANDS}
        return {band: self._as_written(value) for band, value in values.items() if value is not None}

    def _as_written(self, value: Decimal) -> Decimal:
        return trimmed(value, 3 if self.kind == self.Kind.FACTOR else 0)
