from decimal import Decimal
from typing import Any

import msgspec
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from handicap.rule.boat import MeasuredBoat, Propeller
from handicap.rule.sails import Sail, count_sail
from handicap.rule.version import Rule
from handicap.scoring.sail_numbers import SailNumber
from handicap.text import natural_key, squeezed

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
    notes = models.TextField(_("notes"), max_length=2000, blank=True)
    is_active = models.BooleanField(_("still races here"), default=True)

    # Derived, so that every database searches and sorts alike.
    sail_key = models.TextField(db_index=True, editable=False)
    sail_order = models.TextField(db_index=True, editable=False)
    name_key = models.TextField(db_index=True, editable=False)

    audit_omits = ("sail_key", "sail_order", "name_key")
    printed = ("sail_number", "name", "own_type", "register_number", "owner")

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


class Measurement(models.Model):
    """Can be corrected until a certificate rests on it."""

    boat = models.ForeignKey(Boat, models.PROTECT, related_name="measurements", verbose_name=_("boat"))
    measured_on = models.DateField(_("measured on"))
    measured_by = models.CharField(_("measurer"), max_length=100)
    length_m = models.DecimalField(_("length L (m)"), max_digits=8, decimal_places=3)
    beam_m = models.DecimalField(_("beam B (m)"), max_digits=8, decimal_places=3)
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
    notes = models.TextField(_("notes"), max_length=2000, blank=True)

    printed = ("measured_by",)

    class Meta:
        verbose_name = _("measurement")
        ordering = ["-measured_on", "-id"]

    def __str__(self) -> str:
        return f"{self.boat}, {self.measured_on}"

    @property
    def measured_sails(self) -> tuple[Sail, ...]:
        return msgspec.convert(self.sails, tuple[Sail, ...])

    def as_measured(self) -> MeasuredBoat:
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
