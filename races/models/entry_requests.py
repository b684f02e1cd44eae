from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.scoring.sail_numbers import SailNumber
from handicap.text import squeezed
from measurement.models import Boat
from races.models.events import Entry, Event, Fleet


def boat_key(boat_pk: int | None, sail_number: str, name: str) -> int | tuple[str, str]:
    """The same for two requests for one boat, also if she is described with other spaces or capitals."""
    return boat_pk or (SailNumber.of(sail_number).key, squeezed(name))


class EntryRequest(models.Model):
    """What a sailor typed in order to enter. None of it is public or in the register until it is accepted."""

    class State(models.TextChoices):
        NEW = "new", _("Not answered yet")
        WAITING = "waiting", _("On the waiting list")
        ACCEPTED = "accepted", _("Accepted")
        DECLINED = "declined", _("Declined")
        WITHDRAWN = "withdrawn", _("Has withdrawn")

    event = models.ForeignKey(Event, models.CASCADE, related_name="entry_requests", verbose_name=_("event"))
    fleet = models.ForeignKey(Fleet, models.SET_NULL, null=True, related_name="+", verbose_name=_("fleet"))
    # Null for a boat that she describes.
    boat = models.ForeignKey(
        Boat, models.SET_NULL, null=True, blank=True, related_name="+", verbose_name=_("boat")
    )
    sail_number = models.CharField(_("sail number"), max_length=20)
    name = models.CharField(_("name of the boat"), max_length=80)
    type = models.CharField(_("type"), max_length=40, blank=True)
    sail_plan = models.CharField(_("sail plan"), max_length=40, blank=True)
    helm = models.CharField(_("helm"), max_length=80)
    club = models.CharField(_("club"), max_length=60, blank=True)
    email = models.EmailField(_("email address"), blank=True)
    phone = models.CharField(_("phone number"), max_length=30, blank=True)
    remark = models.TextField(_("remark for the committee"), max_length=500, blank=True)
    language = models.CharField(max_length=2, default="nl")
    token = models.CharField(max_length=32, unique=True)  # in her private link
    received_at = models.DateTimeField(_("received on"), default=timezone.now)

    state = models.CharField(_("status"), max_length=10, choices=State, default=State.NEW)
    # She changed or withdrew it after acceptance. Her entry does not follow until the committee agrees.
    is_changed = models.BooleanField(_("changed by the sailor"), default=False)
    answer = models.CharField(_("answer to the sailor"), max_length=300, blank=True)
    is_paid = models.BooleanField(_("paid"), default=False)
    revision = models.PositiveIntegerField(default=0)  # grows with her changes and with each answer

    CONTACT = ("email", "phone", "remark", "answer")
    OF_THE_ENTRY = ("fleet", "sail_plan", "helm", "club")

    audit_omits = ("language", "token", "revision")
    audit_masks = ("sail_number", "name", "type", "helm", "club", *CONTACT)

    class Meta:
        verbose_name = _("request to enter")
        ordering = ["received_at", "id"]

    def __str__(self) -> str:
        return f"{self.event}, {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("own-entry", args=[self.token])

    @property
    def boat_name(self) -> str:
        return str(self.boat or f"{self.sail_number} {self.name}")

    @property
    def is_open(self) -> bool:
        return self.state in (self.State.NEW, self.State.WAITING)

    @property
    def speaks_for_entry(self) -> bool:
        """It was accepted, and no withdrawal has been carried out."""
        return self.state == self.State.ACCEPTED or self.is_changed

    def entry(self) -> Entry | None:
        """Of her boat, however that came to be entered."""
        return self.event.entries.filter(boat=self.boat).first() if self.boat_id else None

    def twins(self) -> list["EntryRequest"]:
        """The event's other requests for her boat."""
        others = self.event.entry_requests.filter(boat=self.boat_id).exclude(pk=self.pk)
        hers = boat_key(self.boat_id, self.sail_number, self.name)
        described = others.values_list("pk", "boat", "sail_number", "name")
        same = [pk for pk, boat_pk, number, name in described if boat_key(boat_pk, number, name) == hers]
        return list(others.filter(pk__in=same))

    def is_entered_otherwise(self) -> bool:
        """Through another request, or by the committee itself. This one then has no say over her entry."""
        if self.speaks_for_entry:
            return False
        entry = self.entry()
        return entry is not None and not entry.withdrawn_from

    def follow(self, entry: Entry) -> None:
        for name in self.OF_THE_ENTRY:
            setattr(self, name, getattr(entry, name))

    def differences_from(self, entry: Entry) -> list[str]:
        return [name for name in self.OF_THE_ENTRY if getattr(self, name) != getattr(entry, name)]
