from collections import defaultdict
from datetime import datetime
from decimal import Decimal

import msgspec
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Cast
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from handicap.rule.current import Current, Water
from measurement.models import RuleVersion
from races.models.events import Entry, Event, Fleet
from races.models.finish_facts import FinishFacts, StoredFinish
from races.results.document import KeptRating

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


class Race(models.Model):
    class Method(models.TextChoices):
        HANDICAP = "handicap", _("As each fleet is scored")
        ARRIVAL = "arrival", _("Order of arrival, for very light wind")
        PURSUIT = "pursuit", _("Pursuit race: the slowest boat starts first")

    event = models.ForeignKey(Event, models.PROTECT, related_name="races", verbose_name=_("event"))
    number = models.PositiveSmallIntegerField(
        _("number"), validators=[MinValueValidator(1), MaxValueValidator(999)]
    )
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
    # Fixed by the first result, so that a later version never changes the correction for current.
    rule_version = models.ForeignKey(
        RuleVersion, models.PROTECT, null=True, blank=True, verbose_name=_("rule version")
    )
    is_closed = models.BooleanField(_("every boat has a time or a code"), default=False)
    is_published = models.BooleanField(_("published as final"), default=False)

    class Meta:
        verbose_name = _("race")
        ordering = ["number"]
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


class Start(models.Model):
    """Every fleet that starts has one in every race. Finish times count only once it has a time."""

    class State(models.TextChoices):
        SET = "set", _("As planned")
        POSTPONED = "postponed", _("Postponed")
        RECALLED = "recalled", _("General recall")
        ABANDONED = "abandoned", _("Abandoned")

    race = models.ForeignKey(Race, models.PROTECT, related_name="starts", verbose_name=_("race"))
    fleet = models.ForeignKey(Fleet, models.PROTECT, related_name="starts", verbose_name=_("fleet"))
    at = models.DateTimeField(_("start time"), null=True, blank=True)
    state = models.CharField(_("status"), max_length=10, choices=State, default=State.SET)

    class Meta:
        verbose_name = _("start")
        ordering = ["fleet_id"]
        constraints = [models.UniqueConstraint(fields=["race", "fleet"], name="fleet_starts_once")]

    def __str__(self) -> str:
        return f"{self.race}, {self.fleet}"

    @property
    def counted_at(self) -> datetime | None:
        return self.at if self.state == self.State.SET else None


class Finish(FinishFacts, models.Model):
    """What is known of one boat in one race. Elapsed time follows from her start, unless it is stated."""

    race = models.ForeignKey(Race, models.PROTECT, related_name="finishes", verbose_name=_("race"))
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="finishes", verbose_name=_("entry"))
    came = models.BooleanField(_("checked in"), default=False)
    finished_at = models.DateTimeField(_("finish time"), null=True, blank=True)
    elapsed_s = models.PositiveIntegerField(_("stated elapsed time (s)"), null=True, blank=True)
    position = models.PositiveIntegerField(_("stated place"), null=True, blank=True)
    code = models.CharField(_("code"), max_length=4, blank=True)
    points = models.DecimalField(_("points"), max_digits=6, decimal_places=2, null=True, blank=True)
    note = models.CharField(_("note"), max_length=200, blank=True)
    ratings = models.JSONField(_("rating"), default=dict)  # by Fleet.rating_keys
    revision = models.PositiveIntegerField(default=0)

    audit_omits = ("revision",)

    class Meta:
        verbose_name = _("finish")
        constraints = [models.UniqueConstraint(fields=["race", "entry"], name="boat_finishes_once")]

    def __str__(self) -> str:
        return f"{self.entry.boat}, {self.race}"

    @classmethod
    def results(cls) -> "models.QuerySet[Finish]":
        return cls.objects.exclude(finished_at=None, elapsed_s=None, position=None, code="")

    @classmethod
    def by_race_and_entry(cls, **conditions: object) -> dict[int, dict[int, StoredFinish]]:
        found = cls.objects.filter(**conditions).annotate(ratings_json=Cast("ratings", models.TextField()))
        races: dict[int, dict[int, StoredFinish]] = defaultdict(dict)
        for row in found.order_by("entry_id").values_list(*StoredFinish.__struct_fields__):
            races[row[0]][row[1]] = StoredFinish(*row)
        return races

    @property
    def kept_ratings(self) -> dict[str, KeptRating]:
        return msgspec.convert(self.ratings, dict[str, KeptRating])
