from decimal import Decimal

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from handicap.scoring.championship import Rules
from handicap.scoring.place_points import PointSystem
from handicap.text import fleet_key
from races.models.events import RACE_NUMBERS, Event
from races.models.prize_places import GivesPrizes

POINT_SYSTEMS = {
    PointSystem.LOW.value: _("Low-point: the place is the score"),
    PointSystem.BONUS.value: _("Bonus points: 0, 3, 5.7, 8, 10, 11.7, then the place + 6"),
    PointSystem.PERCENTAGE.value: _("Percentage: 100 for a win, less by the share of the fleet ahead"),
    PointSystem.AUSTRIAN.value: _("Austrian: more points in a larger fleet"),
}
LIGHTEST, HEAVIEST = Decimal("0.1"), Decimal(10)


class Championship(GivesPrizes):
    """Standings over several events, or over chosen races. It has no finishes of its own."""

    name = models.CharField(_("name"), max_length=100)
    per_race = models.BooleanField(_("every race counts by itself"), default=False)
    count_best = models.PositiveSmallIntegerField(
        _("number of best scores that count"), null=True, blank=True, validators=RACE_NUMBERS
    )
    minimum_races = models.PositiveSmallIntegerField(
        _("races needed to qualify"), null=True, blank=True, validators=RACE_NUMBERS
    )
    points = models.CharField(
        _("points"), max_length=10, choices=POINT_SYSTEMS, default=PointSystem.LOW.value
    )
    by_helm = models.BooleanField(_("rank helms, whichever boat they sail"), default=False)
    # By an event's fleet name: the fleet that it counts in here, or "" if it is left out.
    fleet_names = models.JSONField(_("fleets"), default=dict, blank=True)
    is_public = models.BooleanField(_("visible to everyone"), default=True)

    printed = ("name",)

    class Meta:
        verbose_name = _("championship")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("championship", args=[self.pk])

    @property
    def rules(self) -> Rules:
        least = self.minimum_races or 0
        return Rules(PointSystem(self.points), self.count_best, least, self.by_helm, self.per_race)

    def fleet_for(self, name: str) -> str:
        """Empty if that fleet is left out."""
        names: dict[str, str] = self.fleet_names
        return next((meant for own, meant in names.items() if fleet_key(own) == fleet_key(name)), name)


class CountedEvent(models.Model):
    championship = models.ForeignKey(
        Championship, models.PROTECT, related_name="counted", verbose_name=_("championship")
    )
    event = models.ForeignKey(Event, models.PROTECT, related_name="counted_in", verbose_name=_("event"))
    weight = models.DecimalField(
        _("weight"),
        max_digits=4,
        decimal_places=2,
        default=Decimal(1),
        validators=[MinValueValidator(LIGHTEST), MaxValueValidator(HEAVIEST)],
    )
    discardable = models.BooleanField(_("may be discarded"), default=True)
    # Not a relation: if the last chosen race were removed, all the others would begin to count.
    race_ids = models.JSONField(_("races"), default=list, blank=True)  # empty: all

    class Meta:
        verbose_name = _("event in a championship")
        ordering = ["event_id"]
        constraints = [models.UniqueConstraint(fields=["championship", "event"], name="event_counts_once")]

    def __str__(self) -> str:
        return f"{self.championship}, {self.event}"

    def includes(self, race_id: int) -> bool:
        return not self.race_ids or race_id in self.race_ids
