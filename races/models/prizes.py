from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from races.models.championships import Championship
from races.models.events import RACE_NUMBERS, Event
from races.models.prize_places import MOST_PLACES


class Trophy(models.Model):
    """It is passed on. Its winners are those of the prizes that name it, and those from before."""

    name = models.CharField(_("name"), max_length=80)
    earlier_winners = models.TextField(_("earlier winners"), max_length=20_000, blank=True)  # year, winner

    printed = ("name",)

    class Meta:
        verbose_name = _("trophy")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("trophy", args=[self.pk])


class Prize(models.Model):
    """Of an event or a championship. Who wins it is never stored: that follows from the results."""

    class Kind(models.TextChoices):
        BEST = "best", _("The best in the standings, or in one race")
        FIRST_HOME = "first-home", _("First across the line")

    event = models.ForeignKey(
        Event, models.PROTECT, null=True, related_name="prizes", verbose_name=_("event")
    )
    championship = models.ForeignKey(
        Championship, models.PROTECT, null=True, related_name="prizes", verbose_name=_("championship")
    )
    name = models.CharField(_("name"), max_length=80)
    trophy = models.ForeignKey(
        Trophy, models.PROTECT, null=True, related_name="prizes", verbose_name=_("trophy")
    )
    kind = models.CharField(_("goes to"), max_length=10, choices=Kind, default=Kind.BEST)
    # By name and number, so that they hold in next year's event too.
    fleet_name = models.CharField(_("fleet"), max_length=60, blank=True)  # empty: in each
    race_number = models.PositiveSmallIntegerField(_("race"), null=True, blank=True, validators=RACE_NUMBERS)
    boat_type = models.CharField(_("only for boats of the type"), max_length=40, blank=True)
    places = models.PositiveSmallIntegerField(
        _("number of prizes"), default=1, validators=[MinValueValidator(1), MaxValueValidator(MOST_PLACES)]
    )

    printed = ("name",)

    class Meta:
        verbose_name = _("prize")
        ordering = ["id"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(event=None, championship__isnull=False)
                | models.Q(event__isnull=False, championship=None),
                name="prize_has_one_owner",
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def contest(self) -> Event | Championship:
        contest = self.event or self.championship
        assert contest
        return contest

    @contest.setter
    def contest(self, contest: Event | Championship) -> None:
        self.event, self.championship = (contest, None) if isinstance(contest, Event) else (None, contest)
