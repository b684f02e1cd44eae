from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from races.models.events import Entry, Fleet
from races.models.races import Race
from races.models.starts import OfAnAttempt, Start


class Tap(OfAnAttempt):
    """What someone at the line saw: a finish time, a code, or a fleet's start."""

    class State(models.TextChoices):
        COUNTED = "counted", _("counted")
        UNNAMED = "unnamed", _("without a boat")
        DISPUTED = "disputed", _("waiting for a decision")
        UNDONE = "undone", _("set aside")

    id = models.UUIDField(primary_key=True)  # chosen by the device
    race = models.ForeignKey(Race, models.PROTECT, related_name="taps", verbose_name=_("race"))
    entry = models.ForeignKey(Entry, models.SET_NULL, null=True, related_name="taps", verbose_name=_("entry"))
    time = models.DateTimeField(_("time"), null=True)
    code = models.CharField(_("code"), max_length=8, blank=True)
    state = models.CharField(_("status"), max_length=10, choices=State)
    sail_number = models.CharField(_("sail number"), max_length=20, blank=True)  # of a boat that is not known
    # The attempt that the device showed, where it said so, and when it made the tap.
    attempt = models.PositiveIntegerField(_("attempt"), null=True)
    made_at = models.DateTimeField(null=True)

    # Only for a start: what it becomes, and what the device showed before.
    fleet = models.ForeignKey(Fleet, models.SET_NULL, null=True, related_name="+", verbose_name=_("fleet"))
    start_state = models.CharField(_("start"), max_length=10, choices=Start.State, blank=True)
    seen_time = models.DateTimeField(null=True)
    seen_state = models.CharField(max_length=10, blank=True)

    device = models.CharField(_("device"), max_length=8)
    tapped_by = models.CharField(max_length=100)
    received_at = models.DateTimeField(default=timezone.now)

    audit_omits = ("seen_time", "seen_state", "tapped_by", "received_at", "made_at")

    class Meta:
        verbose_name = _("tap")
        ordering = ["received_at", "time", "id"]

    def __str__(self) -> str:
        return f"{self.entry.boat if self.entry else self.fleet or '?'}, {self.race}"

    @classmethod
    def unsettled(cls) -> "models.QuerySet[Tap]":
        return cls.objects.filter(void_in=None, state__in=(cls.State.UNNAMED, cls.State.DISPUTED))


class Lap(models.Model):
    """A boat was seen to end a lap and sail on. Its time tells which attempt that was in."""

    id = models.UUIDField(primary_key=True)  # chosen by the device
    race = models.ForeignKey(Race, models.CASCADE, related_name="laps", verbose_name=_("race"))
    entry = models.ForeignKey(Entry, models.CASCADE, related_name="laps", verbose_name=_("entry"))
    time = models.DateTimeField(_("time"))
    is_undone = models.BooleanField(_("set aside"), default=False)
    device = models.CharField(_("device"), max_length=8)

    class Meta:
        verbose_name = _("lap")
        ordering = ["time"]

    def __str__(self) -> str:
        return f"{self.entry.boat}, {self.race}"


class Receipt(models.Model):
    """An action from the line that was carried out, so that a second delivery changes nothing."""

    id = models.UUIDField(primary_key=True)
    race = models.ForeignKey(Race, models.CASCADE, related_name="+")
    # A late entry that it made. The device's later actions name her by this receipt.
    entry = models.ForeignKey(Entry, models.SET_NULL, null=True, related_name="+")

    def __str__(self) -> str:
        return str(self.id)
