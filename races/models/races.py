from decimal import Decimal

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from handicap.rule.current import Current, Water
from measurement.models import RuleVersion
from races.models.events import RACE_NUMBERS, Event
from races.models.marks import Marked

WATERS = {
    "": _("Still water"),
    Water.TIDAL.value: _("Tidal water, in knots"),
    Water.RIVER.value: _("River, in km/h"),
}
WIND_BANDS = {"": _("All-round"), "light": _("Light"), "medium": _("Medium"), "strong": _("Strong")}
WIND_DIRECTIONS = {
    "N": _("north"),
    "NE": _("north-east"),
    "E": _("east"),
    "SE": _("south-east"),
    "S": _("south"),
    "SW": _("south-west"),
    "W": _("west"),
    "NW": _("north-west"),
}
MINUTES = [MinValueValidator(1), MaxValueValidator(30 * 24 * 60)]


def band_for(wind_force: int) -> str:
    """Light is up to 6 knots and strong from 17."""
    return "light" if wind_force <= 2 else "medium" if wind_force <= 4 else "strong"


class Race(Marked):
    class Method(models.TextChoices):
        HANDICAP = "handicap", _("As each fleet is scored")
        ARRIVAL = "arrival", _("Order of arrival, for very light wind")
        PURSUIT = "pursuit", _("Pursuit race: the slowest boat starts first")

    event = models.ForeignKey(Event, models.PROTECT, related_name="races", verbose_name=_("event"))
    number = models.PositiveSmallIntegerField(_("number"), validators=RACE_NUMBERS)
    name = models.CharField(_("name"), max_length=80, blank=True)
    date = models.DateField(_("date"), db_index=True)
    wind_force = models.PositiveSmallIntegerField(
        _("wind force (Beaufort)"), null=True, blank=True, validators=[MaxValueValidator(12)]
    )
    wind_direction = models.CharField(_("wind direction"), max_length=2, choices=WIND_DIRECTIONS, blank=True)
    wind_band = models.CharField(_("wind band"), max_length=6, choices=WIND_BANDS, blank=True)
    water = models.CharField(_("current"), max_length=5, choices=WATERS, blank=True)
    current_speed = models.DecimalField(
        _("speed of the current"), max_digits=5, decimal_places=2, null=True, blank=True
    )
    method = models.CharField(_("scored on"), max_length=10, choices=Method, default=Method.HANDICAP)
    pursuit_minutes = models.PositiveIntegerField(
        _("minutes that the slowest boat will need"), null=True, blank=True, validators=MINUTES
    )
    time_limit_minutes = models.PositiveIntegerField(
        _("time limit (minutes)"), null=True, blank=True, validators=MINUTES
    )
    window_minutes = models.PositiveIntegerField(
        _("finishing window (minutes)"), null=True, blank=True, validators=MINUTES
    )
    weight = models.DecimalField(
        _("weight"),
        max_digits=4,
        decimal_places=2,
        default=Decimal(1),
        validators=[MinValueValidator(Decimal("0.1")), MaxValueValidator(10)],
    )
    discardable = models.BooleanField(_("may be discarded"), default=True)
    counts_unfinished = models.BooleanField(_("counts even if no boat finishes"), default=False)
    # Fixed by the first result, so that a later version never changes the correction for current.
    rule_version = models.ForeignKey(
        RuleVersion, models.PROTECT, null=True, blank=True, verbose_name=_("rule version")
    )
    is_closed = models.BooleanField(_("every boat has a time or a code"), default=False)
    is_published = models.BooleanField(_("published as final"), default=False)

    follows_from_others = ("rule_version", "is_closed", "is_published")
    printed = ("name",)

    class Meta:
        verbose_name = _("race")
        ordering = ["number", "id"]
        constraints = [models.UniqueConstraint(fields=["event", "number"], name="race_number_once")]

    def __str__(self) -> str:
        return f"{self.event}, {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("race", args=[self.pk])

    @property
    def current(self) -> Current | None:
        if not self.water or self.current_speed is None:
            return None
        return Current(Water(self.water), self.current_speed)

    @property
    def version_for_current(self) -> RuleVersion:
        return self.rule_version or RuleVersion.in_force(self.date)
