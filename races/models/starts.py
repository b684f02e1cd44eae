from datetime import date, datetime

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from races.models.events import Fleet
from races.models.races import Race


class StartFacts(models.Model):
    """What belongs to one attempt at a start."""

    class State(models.TextChoices):
        SET = "set", _("As planned")
        POSTPONED = "postponed", _("Postponed")
        RECALLED = "recalled", _("General recall")
        ABANDONED = "abandoned", _("Abandoned")

    attempt = models.PositiveIntegerField(_("attempt"), default=1)
    at = models.DateTimeField(_("start time"), null=True, blank=True)
    state = models.CharField(_("status"), max_length=10, choices=State, default=State.SET)
    is_shortened = models.BooleanField(_("course shortened"), default=False)
    shortened_at = models.CharField(_("shortened at"), max_length=60, blank=True)
    distance_nm = models.DecimalField(
        _("distance (nautical miles)"), max_digits=8, decimal_places=3, null=True, blank=True
    )
    counts_laps = models.BooleanField(_("on average laps"), default=False)

    class Meta:
        abstract = True

    def take_over(self, other: "StartFacts") -> None:
        for field in StartFacts._meta.fields:
            setattr(self, field.name, getattr(other, field.name))


CALLED_OFF = (StartFacts.State.RECALLED, StartFacts.State.ABANDONED)


class Start(StartFacts):
    """A fleet's start in a race, in its latest attempt. Finish times count only once it has a time."""

    race = models.ForeignKey(Race, models.PROTECT, related_name="starts", verbose_name=_("race"))
    fleet = models.ForeignKey(Fleet, models.PROTECT, related_name="starts", verbose_name=_("fleet"))
    has_results = models.BooleanField(default=False)
    is_closed = models.BooleanField(_("every boat has a time or a code"), default=False)
    is_final = models.BooleanField(_("published as final"), default=False)

    audit_omits = ("has_results", "is_closed")
    follows_from_others = ("has_results", "is_closed", "is_final")
    printed = ("shortened_at",)

    class Meta:
        verbose_name = _("start")
        ordering = ["fleet_id", "id"]
        constraints = [models.UniqueConstraint(fields=["race", "fleet"], name="fleet_starts_once")]

    def __str__(self) -> str:
        return f"{self.race}, {self.fleet}"

    @property
    def counted_at(self) -> datetime | None:
        return self.at if self.state == self.State.SET else None

    @property
    def is_called_off(self) -> bool:
        return self.state in CALLED_OFF

    @property
    def is_under_way(self) -> bool:
        return self.state == self.State.SET and bool(self.at or self.has_results)

    @property
    def is_sailed(self) -> bool:
        """Wholly or partly. A code that is given before its day does not count."""
        return self.has_results and (self.is_closed or self.day <= timezone.localdate())

    @property
    def day(self) -> date:
        """One fleet can resail on another day than the race's own."""
        return timezone.localdate(self.at) if self.at else self.race.date


class VoidAttempt(StartFacts):
    """An attempt that was restarted or resailed. Its finishes and taps stay on record, and never score."""

    start = models.ForeignKey(Start, models.PROTECT, related_name="void_attempts", verbose_name=_("start"))

    class Meta:
        verbose_name = _("earlier attempt")
        ordering = ["attempt"]
        constraints = [models.UniqueConstraint(fields=["start", "attempt"], name="attempt_once")]

    def __str__(self) -> str:
        return f"{self.start}, {self.attempt}"


class OfAnAttempt(models.Model):
    """A record that belongs to the latest attempt, until a restart or resail makes that one void."""

    void_in = models.ForeignKey(
        VoidAttempt,
        models.PROTECT,
        null=True,
        related_name="+",
        db_index=False,  # or SQLite takes "is null" for a narrow search, and reads nearly every row
        verbose_name=_("earlier attempt"),
    )

    class Meta:
        abstract = True
