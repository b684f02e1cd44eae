"""An event's notice board. Nothing on it is overwritten: a change is a new version."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from races.models.events import Event


class Notice(models.Model):
    """It stays as long as its event does, so its number is never given again."""

    class Kind(models.TextChoices):
        NUMBERED = "numbered", _("Numbered notice")
        NOTICE_OF_RACE = "notice_of_race", _("Notice of race")
        INSTRUCTIONS = "instructions", _("Sailing instructions")

    event = models.ForeignKey(Event, models.PROTECT, related_name="notices", verbose_name=_("event"))
    kind = models.CharField(_("kind of notice"), max_length=14, choices=Kind, default=Kind.NUMBERED)
    number = models.PositiveIntegerField(_("number"), null=True, blank=True)  # only of a numbered notice
    withdrawn_at = models.DateTimeField(_("withdrawn on"), null=True, blank=True)

    class Meta:
        verbose_name = _("notice")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["event", "number"], name="one_notice_to_a_number")]

    def __str__(self) -> str:
        return f"{self.event}, {self.label}"

    def get_absolute_url(self) -> str:
        return reverse("notice", args=[self.pk])

    @property
    def label(self) -> str:
        if self.number is None:
            return self.get_kind_display()
        return gettext("Notice %(number)s") % {"number": self.number}


class NoticeFile(models.Model):
    """A checked PDF. Versions that differ only in their text share it."""

    pages = models.PositiveIntegerField(_("pages"))
    size = models.PositiveIntegerField(_("bytes"))
    digest = models.CharField(max_length=64, blank=True)
    removed_at = models.DateTimeField(_("removed on"), null=True, blank=True)
    # Last, because SQLite reads through it to reach a later column.
    content = models.BinaryField()

    audit_omits = ("digest", "content")

    class Meta:
        verbose_name = _("PDF of a notice")

    def __str__(self) -> str:
        return f"PDF {self.pk}"


class Versions(models.QuerySet["NoticeVersion"]):
    def listed(self) -> "Versions":
        """With what a page says of each, but without the PDFs themselves."""
        return self.select_related("notice", "file").defer("file__content")

    def latest_of(self, event: Event) -> "Versions":
        """One for each notice, withdrawn or not, with the newest first."""
        return self.listed().filter(notice__event=event, replaced_at=None)


class NoticeVersion(models.Model):
    notice = models.ForeignKey(Notice, models.PROTECT, related_name="versions", verbose_name=_("notice"))
    number = models.PositiveIntegerField(_("version"))
    title = models.CharField(_("title"), max_length=120, blank=True)
    text = models.TextField(_("text"), blank=True)
    file = models.ForeignKey(
        NoticeFile, models.PROTECT, null=True, blank=True, related_name="versions", verbose_name="PDF"
    )
    posted_at = models.DateTimeField(_("posted on"))
    replaced_at = models.DateTimeField(_("replaced on"), null=True, blank=True)
    text_removed_at = models.DateTimeField(_("text removed on"), null=True, blank=True)

    objects = Versions.as_manager()

    # The board keeps every version itself, and what is removed from it must not live on in the trail.
    audit_masks = ("title", "text")

    class Meta:
        verbose_name = _("version of a notice")
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["notice", "number"], name="one_version_to_a_number")]

    def __str__(self) -> str:
        return f"{self.notice}, {self.number}"

    @property
    def heading(self) -> str:
        return f"{self.notice.label}: {self.title}" if self.title else self.notice.label

    @property
    def pdf(self) -> NoticeFile | None:
        """Its file, unless that was removed."""
        return self.file if self.file and not self.file.removed_at else None

    @property
    def is_in_force(self) -> bool:
        return not (self.replaced_at or self.notice.withdrawn_at)

    @property
    def has_content(self) -> bool:
        return bool(self.title or self.text or self.pdf)
