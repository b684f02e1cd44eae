from decimal import Decimal
from functools import cached_property
from typing import Any

import msgspec
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from handicap.vpp.comparison import Comparison, Scale, compare
from handicap.vpp.conditions import Course
from handicap.vpp.particulars import OPTIONAL, UNRATED_ONLY, Offsets, Subject
from handicap.vpp.speeds import OnCourse, Prediction
from measurement.models.boats import Boat, Measurement
from measurement.models.rules import RuleVersion


def _size(label: StrOrPromise, help_text: StrOrPromise = "") -> "models.DecimalField[Any, Decimal | None]":
    return models.DecimalField(
        label, max_digits=10, decimal_places=3, null=True, blank=True, help_text=help_text
    )


class HullData(models.Model):
    """What the speed model can use beside L, B and Z. No certificate depends on it."""

    boat = models.OneToOneField(Boat, models.CASCADE, related_name="hull", verbose_name=_("boat"))
    length_m = _size(_("waterline length (m)"))
    beam_m = _size(_("beam (m)"))
    loa_m = _size(_("length overall (m)"))
    waterline_beam_m = _size(_("waterline beam (m)"))
    draught_m = _size(_("draught (m)"), _("With the leeboards up, or to the foot of the keel."))
    displacement_kg = _size(_("weight (kg)"), _("Without the crew."))
    wetted_area_m2 = _size(_("wetted area (m²)"), _("With the rudder, and the keel or one leeboard."))
    leeboard_depth_m = _size(_("leeboard depth (m)"), _("Below the waterline, when lowered."))
    leeboard_width_m = _size(_("mean leeboard width (m)"))
    mast_height_m = _size(_("height of the rig (m)"), _("From the waterline to the top of the sails."))
    boom_height_m = _size(_("height of the boom (m)"), _("Above the waterline."))
    main_m2 = _size(_("mainsail (m²)"))
    headsail_m2 = _size(_("headsails (m²)"))
    spinnaker_m2 = _size(_("spinnaker or halfwinder (m²)"))
    crew_kg = _size(_("weight of the crew (kg)"))
    gm_m = _size(_("metacentric height GM (m)"), _("Or give an inclining test."))
    inclining_weight_kg = _size(_("inclining weight (kg)"))
    inclining_shift_m = _size(_("shifted sideways by (m)"))
    inclining_heel_deg = _size(_("heel that it gave (°)"))
    towed_drag_m2 = _size(_("towed drag (m²)"), _("Area × drag coefficient of what she tows."))
    offsets = models.JSONField(_("table of offsets"), null=True, blank=True)

    class Meta:
        verbose_name = _("hull and rig")

    def __str__(self) -> str:
        return str(self.boat)

    def sizes(self) -> dict[str, Any]:
        given = {name: getattr(self, name) for name in (*UNRATED_ONLY, *OPTIONAL)}
        given["offsets"] = msgspec.convert(self.offsets, Offsets) if self.offsets else None
        return {name: value for name, value in given.items() if value is not None}


class SpeedCheck(models.Model):
    """A boat's last prediction, with all that went into it. It can always be worked out again."""

    boat = models.OneToOneField(Boat, models.CASCADE, primary_key=True, related_name="speed_check")
    measurement = models.ForeignKey(Measurement, models.SET_NULL, null=True, related_name="+")
    model_version = models.PositiveIntegerField()
    checked_at = models.DateTimeField(default=timezone.now)
    inputs = models.JSONField()
    courses = models.JSONField()
    details = models.TextField()  # as JSON: the rest of the prediction, which is seldom loaded
    fleet_scale = models.JSONField()

    class Meta:
        ordering = ["boat_id"]

    def __str__(self) -> str:
        return str(self.boat)

    @cached_property
    def subject(self) -> Subject:
        return msgspec.convert(self.inputs, Subject)

    @cached_property
    def on_courses(self) -> dict[Course, OnCourse]:
        return msgspec.convert(self.courses, dict[Course, OnCourse])

    @cached_property
    def prediction(self) -> Prediction:
        return msgspec.convert(msgspec.json.decode(self.details) | {"courses": self.courses}, Prediction)

    @cached_property
    def scale(self) -> Scale:
        return msgspec.convert(self.fleet_scale, Scale)

    def compared(self, course: Course) -> list[Comparison]:
        return compare(self.subject, self.on_courses[course], self.scale.factors[course])


class FleetOverview(models.Model):
    """What the last check found on one course, so that the fleet's page need not load every boat."""

    course = models.CharField(max_length=20, primary_key=True)
    made_at = models.DateTimeField(default=timezone.now)
    # What it rests on.
    last_change = models.BigIntegerField()
    rule_version = models.ForeignKey(RuleVersion, models.CASCADE, related_name="+")
    model_version = models.PositiveIntegerField()
    # Ids of boats. The first two begin with the largest difference.
    ranked = models.JSONField()
    outliers = models.JSONField()
    left_out = models.JSONField()
    plotted = models.JSONField()

    def __str__(self) -> str:
        return self.course
