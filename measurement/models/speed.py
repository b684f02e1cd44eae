from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

import msgspec
from django.db import models
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from handicap.vpp.comparison import Comparison, Finding, Scale, Verdict, compare, judge
from handicap.vpp.conditions import MEDIUM, Course
from handicap.vpp.measured import SAIL_POLARS, TOWING, SailPolar, TowingTest
from handicap.vpp.particulars import OF_THE_TOWING, OPTIONAL, UNRATED_ONLY, Offsets, Subject
from handicap.vpp.speeds import OnCourse, Prediction
from handicap.vpp.trend import Trend
from measurement.models.boats import Boat, Measurement
from measurement.models.rules import RuleVersion

TABLES: dict[str, Any] = {"offsets": Offsets, TOWING: TowingTest, **dict.fromkeys(SAIL_POLARS, SailPolar)}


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
    towed_length_m = _size(_("length of a towed boom (m)"), _("A soft one that floats awash."))
    towed_diameter_m = _size(_("diameter of that boom (m)"))
    towing_test = models.JSONField(_("towing test"), null=True, blank=True)
    model_scale = _size(_("scale of the towed model, 1 to"), _("Empty if the boat herself was towed."))
    towing_depth_m = _size(_("depth at the towing test (m)"), _("At full size. Empty: deep water."))
    main_polar = models.JSONField(_("lift and drag of the mainsail"), null=True, blank=True)
    headsail_polar = models.JSONField(_("lift and drag of the headsails"), null=True, blank=True)
    spinnaker_polar = models.JSONField(_("lift and drag of the spinnaker"), null=True, blank=True)

    class Meta:
        verbose_name = _("hull and rig")

    def __str__(self) -> str:
        return str(self.boat)

    def sizes(self) -> dict[str, Any]:
        given = {name: getattr(self, name) for name in (*UNRATED_ONLY, *OPTIONAL)}
        given |= {
            name: msgspec.convert(getattr(self, name) or None, shape | None) for name, shape in TABLES.items()
        }
        if self.towing_test:
            given |= {name: getattr(self, name) for name in OF_THE_TOWING}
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
    fleet_scale = models.JSONField()  # only the first model judged a boat by her fleet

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

    @property
    def has_verdict(self) -> bool:
        """Those of the first model depended on the other boats, so they are not repeated."""
        return not self.fleet_scale

    def compared(self, course: Course) -> list[Comparison]:
        sailed = self.on_courses[course]
        if self.has_verdict:
            return compare(self.subject, sailed)
        factors = msgspec.convert(self.fleet_scale, Scale).factors[course]
        return compare(self.subject, replace(sailed, is_extrapolated=(True,) * len(factors)), factors)

    def judged(self, course: Course) -> Comparison:
        if self.has_verdict:
            return judge(self.subject, self.on_courses[course])
        return self.compared(course)[MEDIUM]


@dataclass(frozen=True)
class PlottedBoat:
    name: str
    length_m: float
    difference_s: int
    verdict: Verdict


@dataclass(frozen=True)
class FleetSummary:
    """Stored as JSON, so a new field needs a default."""

    depth_m: float | None = None
    verdicts: dict[Verdict, int] = field(default_factory=dict)  # of the boats that have a TCF
    to_measure: dict[str, int] = field(default_factory=dict)  # for how many of those without a verdict
    trends: tuple[Trend, ...] = ()
    types: dict[str, Finding] = field(default_factory=dict)  # of which all boats differ alike


class FleetOverview(models.Model):
    """What the last check found on one course, so that the fleet's page need not load every boat."""

    course = models.CharField(max_length=20, primary_key=True)
    made_at = models.DateTimeField(default=timezone.now)
    # What it rests on.
    last_change = models.BigIntegerField()
    rule_version = models.ForeignKey(RuleVersion, models.CASCADE, related_name="+")
    model_version = models.PositiveIntegerField()
    # Ids of boats. The first two begin with those that differ most.
    ranked = models.JSONField()
    outliers = models.JSONField()
    left_out = models.JSONField()
    plotted = models.JSONField()
    summary = models.JSONField(default=dict)

    def __str__(self) -> str:
        return self.course

    @cached_property
    def in_brief(self) -> FleetSummary:
        return msgspec.convert(self.summary, FleetSummary)

    @property
    def plotted_boats(self) -> list[PlottedBoat]:
        return msgspec.convert(self.plotted, list[PlottedBoat])
