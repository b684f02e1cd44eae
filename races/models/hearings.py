"""Inquiries, protests and requests for redress.

They name boats and not entries, because an entry can be removed, or joined with another.
"""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from measurement.models import Boat
from races.models.events import Event
from races.models.races import Race
from races.models.starts import Start


class Case(models.Model):
    """It is public once it has a number, but never what is `PRIVATE`."""

    class Kind(models.TextChoices):
        INQUIRY = "inquiry", _("Scoring inquiry")
        PROTEST = "protest", _("Protest")
        REDRESS = "redress", _("Request for redress")

    class Outcome(models.TextChoices):
        UPHELD = "upheld", _("Upheld")
        DISMISSED = "dismissed", _("Dismissed")
        INVALID = "invalid", _("Invalid")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    PRIVATE = ("statement", "name", "email", "phone")

    event = models.ForeignKey(Event, models.CASCADE, related_name="cases", verbose_name=_("event"))
    race = models.ForeignKey(Race, models.PROTECT, related_name="cases", verbose_name=_("race"))
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    boat = models.ForeignKey(Boat, models.SET_NULL, null=True, related_name="+", verbose_name=_("boat"))
    is_by_committee = models.BooleanField(_("lodged by the committee"), default=False)
    against = models.ForeignKey(
        Boat, models.SET_NULL, null=True, related_name="+", verbose_name=_("protested boat")
    )
    statement = models.TextField(_("what happened"), max_length=3000, blank=True)
    name = models.CharField(_("name"), max_length=80, blank=True)
    email = models.EmailField(_("email address"), blank=True)
    phone = models.CharField(_("phone number"), max_length=30, blank=True)
    language = models.CharField(max_length=2, default="nl")
    token = models.CharField(max_length=32, unique=True)  # in her private link
    is_on_paper = models.BooleanField(_("came on paper"), default=False)
    received_at = models.DateTimeField(_("received on"))
    # Null if it was not known yet.
    limit_at_receipt = models.DateTimeField(_("protest time limit"), null=True)
    withdrawal_asked_at = models.DateTimeField(null=True)

    number = models.PositiveIntegerField(_("number"), null=True)
    hearing_at = models.DateTimeField(_("time of the hearing"), null=True)
    place = models.CharField(_("place of the hearing"), max_length=80, blank=True)
    outcome = models.CharField(_("decision"), max_length=10, choices=Outcome, blank=True)
    grounds = models.TextField(_("grounds"), max_length=3000, blank=True)
    decided_at = models.DateTimeField(_("decided on"), null=True)
    is_revised = models.BooleanField(_("revised"), default=False)
    revision = models.PositiveIntegerField(default=0)

    audit_omits = (*PRIVATE, "language", "token", "withdrawal_asked_at", "revision")

    class Meta:
        verbose_name = _("inquiry, protest or request for redress")
        ordering = ["received_at", "id"]
        constraints = [models.UniqueConstraint(fields=["event", "number"], name="case_number_once")]

    def __str__(self) -> str:
        return f"{self.race}, {self.get_kind_display()}"

    def get_absolute_url(self) -> str:
        return reverse("case", args=[self.pk])

    @property
    def private_path(self) -> str:
        return reverse("own-case", args=[self.token])

    @property
    def subject(self) -> tuple[object, ...]:
        """Two with the same may be one that was sent again in other words, or two incidents."""
        return self.race_id, self.kind, self.boat_id, self.against_id


class Measure(models.Model):
    """What a decision did to one boat's result."""

    class Action(models.TextChoices):
        CODE = "code", _("Code")
        ADD_POINTS = "add-points", _("Points added (DPI)")
        ADD_PERCENT = "add-percent", _("Percentage added (SCP)")
        ADD_TIME = "add-time", _("Time added (DPI)")
        TAKE_OFF_TIME = "take-off-time", _("Time taken off")
        FINISH = "finish", _("Another finish time")
        REINSTATE = "reinstate", _("Take her code away")

    case = models.ForeignKey(Case, models.CASCADE, related_name="measures", verbose_name=_("decision"))
    boat = models.ForeignKey(Boat, models.CASCADE, related_name="+", verbose_name=_("boat"))
    action = models.CharField(_("penalty, redress or correction"), max_length=15, choices=Action)
    code = models.CharField(_("code"), max_length=8, blank=True)
    # Points, per cent or seconds.
    amount = models.DecimalField(_("how much"), max_digits=9, decimal_places=2, null=True)
    finished_at = models.DateTimeField(_("finish time"), null=True)
    attempt = models.PositiveIntegerField(_("attempt"), default=1)
    before = models.JSONField(default=dict)  # a Recorded, so that a revised decision can take this back

    audit_omits = ("before",)

    class Meta:
        verbose_name = _("penalty, redress or correction")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.boat}, {self.case}"


class StatedLimit(models.Model):
    """A protest time limit that the committee gives for one attempt, in place of the event's minutes."""

    start = models.OneToOneField(Start, models.CASCADE, related_name="stated_limit", verbose_name=_("start"))
    attempt = models.PositiveIntegerField(_("attempt"))
    at = models.DateTimeField(_("protest time limit"))

    class Meta:
        verbose_name = _("protest time limit")

    def __str__(self) -> str:
        return str(self.start)
