"""What is stored of the club, its people and their work."""

from datetime import date
from typing import ClassVar
from uuid import uuid4
from zoneinfo import ZoneInfo

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.serializers.json import DjangoJSONEncoder
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.club.permissions import Permission, Role, roles_allow
from handicap.vpp.conditions import DEEPEST_WATER_M, SHALLOWEST_WATER_M


class Club(models.Model):
    """The one club or class organisation of this installation."""

    name = models.CharField(_("name of the club"), max_length=100)
    time_zone = models.CharField(_("time zone"), max_length=64, default="Europe/Amsterdam")
    language = models.CharField(_("language"), max_length=2, choices=settings.LANGUAGES, default="nl")
    logo_png = models.BinaryField(default=b"")
    logo_digest = models.CharField(_("logo"), max_length=16, blank=True)
    shows_owners = models.BooleanField(_("make owners' names public"), default=True)
    water_depth_m = models.DecimalField(
        _("depth of the racing water (m)"),
        max_digits=6,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(SHALLOWEST_WATER_M), MaxValueValidator(DEEPEST_WATER_M)],
    )
    is_demo = models.BooleanField(_("demo"), default=False)

    audit_omits = ("logo_png",)
    printed = ("name",)

    class Meta:
        verbose_name = _("club")
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_club")]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "Club":
        """The club, or an unsaved one before the set-up."""
        return cls.objects.defer("logo_png").first() or cls(id=1, name="Voorgift")

    @property
    def is_set_up(self) -> bool:
        return not self._state.adding

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def today(self) -> date:
        return timezone.localdate(timezone=self.zone)


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        # Phones capitalise the first letter.
        return self.get(username=(username or "").lower())


class User(AbstractBaseUser):
    username = models.CharField(
        _("user name"),
        max_length=100,
        unique=True,
        validators=[UnicodeUsernameValidator()],
        error_messages={"unique": _("Someone already has this user name.")},
    )
    name = models.CharField(_("name"), max_length=100)
    email = models.EmailField(_("email address"), blank=True)
    roles = models.JSONField(_("roles"), default=list)
    is_active = models.BooleanField(_("may log in"), default=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "username"
    audit_omits = ("last_login",)
    audit_masks = ("password",)
    printed = ("name",)

    class Meta:
        verbose_name = _("person")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        super().clean()
        self.username = self.username.lower()

    def may(self, permission: Permission) -> bool:
        return self.is_active and roles_allow(self.roles, permission)

    @property
    def role_labels(self) -> list[str]:
        return [str(role.label) for role in Role if role in self.roles]


class AuditEntry(models.Model):
    """One change to one record. Rows are only ever added, except that personal data can be erased."""

    class Verb(models.TextChoices):
        ADDED = "added", _("added")
        CHANGED = "changed", _("changed")
        REMOVED = "removed", _("removed")
        MERGED = "merged", _("merged")
        ERASED = "erased", _("personal data erased")

    at = models.DateTimeField(default=timezone.now)
    actor = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    actor_name = models.CharField(max_length=100)
    verb = models.CharField(max_length=10, choices=Verb)
    model = models.CharField(max_length=60)
    object_id = models.CharField(max_length=40)
    label = models.TextField()
    before = models.JSONField(encoder=DjangoJSONEncoder, default=dict)
    after = models.JSONField(encoder=DjangoJSONEncoder, default=dict)

    class Meta:
        ordering = ["-id"]
        # A search reads the second, which is far smaller than the table.
        indexes = [models.Index(fields=["model", "id"]), models.Index(fields=["id", "label", "actor"])]

    def __str__(self) -> str:
        return f"{self.label} {self.verb}"


class Upload(models.Model):
    """A file between its preview and its import. It is no record of the club's, and is soon deleted."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    user = models.ForeignKey(User, models.CASCADE, related_name="uploads")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    # Of a large file: its last preview as JSON, and the language and choices that it was made with.
    preview = models.TextField(blank=True)
    previewed_as = models.TextField(blank=True)
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name


class SentForm(models.Model):
    """A form that was saved, with its answer, in case it arrives again. It is soon deleted."""

    key = models.CharField(primary_key=True, max_length=64)
    location = models.TextField()
    messages = models.JSONField(default=list)
    at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.location


class StrangersWrite(models.Model):
    """That someone without an account stored something, to tell a flood by. It is deleted after a day."""

    kind = models.CharField(max_length=20)
    sender = models.CharField(max_length=64)  # a salted digest of her network address
    at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return f"{self.kind} {self.at}"


class PasswordLink(models.Model):
    """The latest that was made for a person."""

    person = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="+")
    maker = models.ForeignKey(User, models.CASCADE, related_name="+")
    salt = models.CharField(max_length=32)
    made_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return str(self.person)


class Import(models.Model):
    """What one file added and changed, so that it can be taken back."""

    actor = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("person"))
    at = models.DateTimeField(_("imported on"), default=timezone.now)
    file_name = models.CharField(_("file"), max_length=255, blank=True)  # empty for pasted cells
    permission = models.CharField(max_length=30)
    page = models.CharField(max_length=200, db_index=True)  # that shows what came in
    page_without = models.CharField(max_length=200, blank=True)  # if that page came in with the file
    changes = models.TextField()  # as JSON of journal.Change
    size = models.PositiveIntegerField(default=0)  # in records
    taken_back_at = models.DateTimeField(_("taken back on"), null=True, blank=True)

    audit_omits = ("permission", "page", "page_without", "changes", "size")

    class Meta:
        verbose_name = _("import of a file")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.file_name or str(_("Pasted cells"))


class ApiToken(models.Model):
    """Acts for its user, with her roles. Only a hash is kept."""

    user = models.ForeignKey(User, models.PROTECT, related_name="tokens", verbose_name=_("person"))
    name = models.CharField(_("what it is for"), max_length=60)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(_("made on"), default=timezone.now)
    revoked_at = models.DateTimeField(_("revoked on"), null=True, blank=True)

    audit_omits = ("digest",)

    class Meta:
        verbose_name = _("API token")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name


class Job(models.Model):
    """A long task and how far it has come."""

    class State(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        UNSENT = "unsent"  # the queue could not be reached

    kind = models.CharField(max_length=40)
    actor = models.ForeignKey(User, models.PROTECT, related_name="+")
    arguments = models.JSONField(default=dict)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    language = models.CharField(max_length=2, default="en")
    attempts = models.PositiveSmallIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)  # once it is done
    message = models.TextField(blank=True)  # what it did, or why it was refused
    next_url = models.TextField(blank=True)
    back_url = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @classmethod
    def unfinished(cls) -> "models.QuerySet[Job]":
        return cls.objects.filter(state__in=(cls.State.WAITING, cls.State.RUNNING))

    @property
    def has_ended(self) -> bool:
        return self.state not in (self.State.WAITING, self.State.RUNNING)


class Reader(models.Model):
    """An address on a list, which the link with her token stops."""

    class Kind(models.TextChoices):
        RESULTS = "results"  # she asked for these, and is forgotten when she stops them
        REMINDERS = "reminders"  # she did not, so that she stopped them must be remembered

    kind = models.CharField(max_length=10, choices=Kind)
    address = models.EmailField(db_index=True)
    language = models.CharField(max_length=2)
    token = models.CharField(max_length=32, unique=True)
    is_stopped = models.BooleanField(default=False)
    told_of = models.JSONField(default=list)  # what is mailed only once, such as a certificate's number

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("mail-stop", args=[self.token])


class Mail(models.Model):
    """One in the outbox. Once it is sent, its address and text are gone. It is in no backup."""

    class State(models.TextChoices):
        WAITING = "waiting"
        SENT = "sent"
        FAILED = "failed"

    class Fault(models.TextChoices):
        UNREACHABLE = "unreachable", _("The mail server cannot be reached.")
        INSECURE = "insecure", _("No secure connection to the mail server can be made.")
        LOGIN = "login", _("The mail server does not accept the user name and password.")
        SENDER = "sender", _("The mail server does not accept the sender’s address.")
        DEFERRED = "deferred", _("The mail server does not take this mail now.")
        REFUSED = "refused", _("The mail server has refused this mail.")
        ADDRESS = "address", _("Mail cannot be sent to this address.")
        TOO_MANY = "too-many", _("This address has been sent too many mails in one day.")

    to = models.TextField()
    subject = models.TextField()
    body = models.TextField()
    reader = models.ForeignKey(Reader, models.CASCADE, null=True, related_name="mails")  # of list mail
    mailbox = models.CharField(max_length=64, blank=True, db_index=True)  # a salted digest, to count by
    message_id = models.UUIDField(default=uuid4)
    posted_at = models.DateTimeField(default=timezone.now)

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    attempts = models.PositiveSmallIntegerField(default=0)
    due_at = models.DateTimeField(default=timezone.now)
    claimed_until = models.DateTimeField(null=True)  # by the process that is sending it
    fault = models.CharField(max_length=12, choices=Fault, blank=True)
    reply = models.TextField(blank=True)  # the mail server's own words

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(fields=["state", "due_at"])]

    def __str__(self) -> str:
        return f"mail {self.pk}"

    @classmethod
    def waiting(cls) -> "models.QuerySet[Mail]":
        return cls.objects.filter(state=cls.State.WAITING)
