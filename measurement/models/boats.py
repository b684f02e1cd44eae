from decimal import Decimal
from typing import Any

import msgspec
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.rule.boat import MeasuredBoat, Propeller
from handicap.rule.sails import Sail, count_sail
from handicap.rule.version import Rule
from handicap.scoring.sail_numbers import SailNumber
from handicap.text import natural_key, squeezed
from measurement.models.rules import OwnRule

PROPELLERS = {
    Propeller.NONE.value: _("None"),
    Propeller.TWO_BLADES.value: _("Two blades"),
    Propeller.THREE_BLADES.value: _("Three blades"),
    Propeller.FOUR_BLADES.value: _("Four blades"),
    Propeller.OTHER.value: _("Other, measured"),
}


class Boat(models.Model):
    """A sail number is no identity: two boats may carry the same one."""

    sail_number = models.CharField(_("sail number"), max_length=20)
    name = models.CharField(_("name"), max_length=80)
    type = models.CharField(_("type"), max_length=40)
    own_type = models.CharField(_("type as her owner calls it"), max_length=40, blank=True)
    build_year = models.PositiveSmallIntegerField(
        _("year built"), null=True, blank=True, validators=[MinValueValidator(1600), MaxValueValidator(2200)]
    )
    register_number = models.CharField(_("register number"), max_length=20, blank=True)
    owner = models.CharField(_("owner"), max_length=100, blank=True)
    owner_email = models.EmailField(_("email address"), blank=True)
    owner_phone = models.CharField(_("phone number"), max_length=30, blank=True)
    club = models.CharField(_("club"), max_length=60, blank=True)
    notes = models.TextField(_("notes"), max_length=2000, blank=True)
    is_active = models.BooleanField(_("still races here"), default=True)

    # Derived, so that every database searches and sorts alike.
    sail_key = models.TextField(db_index=True, editable=False)
    sail_order = models.TextField(db_index=True, editable=False)
    name_key = models.TextField(db_index=True, editable=False)

    CONTACT = ("owner_email", "owner_phone")

    audit_omits = ("sail_key", "sail_order", "name_key")
    printed = ("sail_number", "name", "own_type", "register_number", "owner", "club")

    class Meta:
        verbose_name = _("boat")
        ordering = ["sail_order", "id"]

    def __str__(self) -> str:
        return f"{self.sail_number} {self.name}"

    def save(self, *args: Any, **options: Any) -> None:
        self.derive_keys()
        super().save(*args, **options)

    def get_absolute_url(self) -> str:
        return reverse("boat", args=[self.pk])

    def derive_keys(self) -> None:
        self.sail_key = SailNumber.of(self.sail_number).key
        self.sail_order = natural_key(self.sail_key)
        self.name_key = squeezed(self.name)

    def sail_plans(self) -> list[str]:
        """Those that she is measured or rated with. Her usual one has no name."""
        rated = (*self.measurements.all(), *self.declared_ratings.all()) if self.pk else ()
        return sorted({record.sail_plan for record in rated if isinstance(record, OfASailPlan)})

    def measurement_of_1963(self) -> "Measurement | None":
        """Her last under Vreedenburgh's rule, with her usual sails if she is measured with those."""
        own = [each for each in self.measurements.all() if not each.own_rule_id]
        return min(own, key=lambda each: each.sail_plan, default=None)

    def plan_named(self, written: str) -> str:
        """In the spelling that she already has."""
        known = self.sail_plans() if written else ()
        return next((plan for plan in known if squeezed(plan) == squeezed(written)), written)


class FormerName(models.Model):
    """What a boat was called before, or what a record that was merged into hers was called."""

    boat = models.ForeignKey(Boat, models.CASCADE, related_name="former_names", verbose_name=_("boat"))
    sail_number = models.CharField(_("sail number"), max_length=20)
    name = models.CharField(_("name"), max_length=80)
    until = models.DateField(_("until"), default=timezone.localdate)
    merged_pk = models.BigIntegerField(null=True, db_index=True)  # the id of that record
    sail_key = models.TextField(editable=False)
    name_key = models.TextField(editable=False)

    audit_omits = ("sail_key", "name_key", "merged_pk")

    class Meta:
        verbose_name = _("former name")
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.sail_number} {self.name}"

    @classmethod
    def of(cls, was: Boat, **fields: Any) -> "FormerName":
        names = {name: getattr(was, name) for name in ("sail_number", "name", "sail_key", "name_key")}
        return cls(**{"boat": was} | names | fields)


class OfASailPlan(models.Model):
    """Empty for her usual one."""

    sail_plan = models.CharField(_("sail plan"), max_length=40, blank=True)

    class Meta:
        abstract = True


class UnderARule(OfASailPlan):
    """A boat has one line of measurements and certificates for each rule and sail plan."""

    own_rule = models.ForeignKey(
        OwnRule, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("rule")
    )

    class Meta:
        abstract = True

    @property
    def line(self) -> tuple[int | None, str]:
        return self.own_rule_id, self.sail_plan

    @property
    def line_name(self) -> str:
        """Empty for her usual sail plan under Vreedenburgh's rule."""
        return ", ".join(map(str, filter(None, (self.own_rule, self.sail_plan))))


class TypeAnswer(models.Model):
    """As which of the rule's types the club rates a name that the rule does not place."""

    key = models.TextField(unique=True)
    name = models.CharField(_("name"), max_length=40)
    type = models.CharField(_("type"), max_length=40)

    audit_omits = ("key",)

    class Meta:
        verbose_name = _("type name")
        ordering = ["key"]

    def __str__(self) -> str:
        return f"{self.name}: {self.type}"


class Measurement(UnderARule):
    """Can be corrected until a certificate rests on it. Under an own rule, its sizes are in `inputs`."""

    boat = models.ForeignKey(Boat, models.PROTECT, related_name="measurements", verbose_name=_("boat"))
    measured_on = models.DateField(_("measured on"))
    measured_by = models.CharField(_("measurer"), max_length=100)
    length_m = models.DecimalField(_("length L (m)"), max_digits=8, decimal_places=3, null=True)
    beam_m = models.DecimalField(_("beam B (m)"), max_digits=8, decimal_places=3, null=True)
    sail_area_m2 = models.DecimalField(
        _("sail area Z (m²)"), max_digits=8, decimal_places=2, null=True, blank=True
    )
    sails = models.JSONField(_("sails"), default=list, blank=True)
    cabin = models.BooleanField(_("cabin"), default=True)
    propeller = models.CharField(
        _("propeller"), max_length=10, choices=PROPELLERS, default=Propeller.NONE.value
    )
    propeller_diameter_m = models.DecimalField(
        _("propeller diameter (m)"), max_digits=8, decimal_places=3, null=True, blank=True
    )
    propeller_factor = models.DecimalField(
        _("propeller factor"), max_digits=6, decimal_places=2, null=True, blank=True
    )
    inputs = models.JSONField(_("sizes"), default=dict, blank=True)  # as `work_out` takes them
    notes = models.TextField(_("notes"), max_length=2000, blank=True)
    is_mistake = models.BooleanField(_("a mistake"), default=False)  # then it is never her last

    printed = ("measured_by", "sail_plan")

    class Meta:
        verbose_name = _("measurement")
        ordering = ["is_mistake", "-measured_on", "-id"]

    def __str__(self) -> str:
        return f"{self.boat}, {self.measured_on}"

    @property
    def measured_sails(self) -> tuple[Sail, ...]:
        return msgspec.convert(self.sails, tuple[Sail, ...])

    def as_measured(self) -> MeasuredBoat:
        assert self.length_m is not None and self.beam_m is not None
        return MeasuredBoat(
            type=self.boat.type,
            length_m=self.length_m,
            beam_m=self.beam_m,
            sail_area_m2=self.sail_area_m2,
            sails=self.measured_sails,
            cabin=self.cabin,
            propeller=Propeller(self.propeller),
            propeller_diameter_m=self.propeller_diameter_m,
            propeller_factor=self.propeller_factor,
        )

    def total_sail_area(self, rule: Rule) -> Decimal:
        return self.sail_area_m2 or sum(
            (count_sail(sail, rule).counted_m2 for sail in self.measured_sails), Decimal(0)
        )

    def is_after(self, other: "Measurement") -> bool:
        return (self.measured_on, self.pk) > (other.measured_on, other.pk)
