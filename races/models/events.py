from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import replace
from datetime import date
from functools import cache
from typing import TYPE_CHECKING, TypedDict

import msgspec
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from handicap.exact import trimmed
from handicap.rule.formulas.model import FormulaRule
from handicap.scoring.model import USUAL_PHRF, Options, Phrf
from handicap.scoring.own_codes import find_own_code
from measurement.models import Boat, OwnRule, RuleVersion
from races.models.marks import Marked
from races.models.prize_places import GivesPrizes

if TYPE_CHECKING:
    from races.models.races import Race

RACE_NUMBERS = [MinValueValidator(1), MaxValueValidator(999)]


class Event(GivesPrizes):
    """A regatta or a series: races that add up to one set of standings."""

    name = models.CharField(_("name"), max_length=100)
    venue = models.CharField(_("venue"), max_length=100, blank=True)
    description = models.TextField(_("description"), max_length=2000, blank=True)
    is_public = models.BooleanField(_("visible to everyone"), default=True)
    live_results = models.BooleanField(_("show provisional results as boats finish"), default=True)
    scoring = models.JSONField(_("scoring"), default=dict)
    # For races from a file that gave no dates.
    races_by_number = models.BooleanField(
        _("take the races in order of number, whatever their dates"), default=False
    )
    takes_entries = models.BooleanField(_("sailors can enter themselves"), default=False)
    entries_close_on = models.DateField(_("last day to enter"), null=True, blank=True)
    most_entries = models.PositiveSmallIntegerField(
        _("most boats"), null=True, blank=True, validators=[MinValueValidator(1)]
    )
    # Two hours unless the sailing instructions say otherwise (RRS 60.3(b)).
    protest_minutes = models.PositiveSmallIntegerField(
        _("protest time limit (minutes after the last finish)"),
        default=120,
        validators=[MinValueValidator(1), MaxValueValidator(7 * 24 * 60)],
    )
    # For a series from Sailwave: which file it was, and what the import found.
    source_digest = models.CharField(max_length=64, blank=True, db_index=True)
    import_report = models.JSONField(default=dict, blank=True)

    audit_omits = ("source_digest", "import_report")
    printed = ("name", "venue")

    class Meta:
        verbose_name = _("event")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("event", args=[self.pk])

    @property
    def options(self) -> Options:
        return msgspec.convert(self.scoring, Options)

    def loaded_entries(self) -> list["Entry"]:
        """With their boats and fleets, in three queries."""
        fleets, extra = self.fleets.in_bulk(), defaultdict(set)
        links = Entry.also_in.through.objects.filter(fleet__event=self)
        for entry_pk, fleet_pk in links.values_list("entry", "fleet"):
            extra[entry_pk].add(fleet_pk)
        entries = list(self.entries.select_related("boat"))
        for entry in entries:
            entry.fleet, entry.extra_fleet_pks = fleets[entry.fleet_id], extra[entry.pk]
        return entries

    def usual_rule_pk(self) -> int | None:
        """For a new fleet: that of its first."""
        return self.fleets.values_list("own_rule", flat=True).first()

    def next_race(self) -> "Race | None":
        """The first that is still open, or else the last. Ratings are shown for this race."""
        return self.races.filter(is_closed=False).first() or self.races.last()

    def next_race_day(self) -> date:
        race = self.next_race()
        return race.date if race else timezone.localdate()


def certificate_key(own_rule_pk: int | None) -> str:
    """Under which a finish keeps her certificate of that rule."""
    return f"tcf_{own_rule_pk}" if own_rule_pk else "tcf"


class Fleet(Marked):
    class System(models.TextChoices):
        TCF = "tcf", _("TCF from the club's certificates")
        DECLARED = "declared", _("Declared rating, such as TVF")
        SW = "sw", _("SW number")
        PORTSMOUTH = "py", _("Portsmouth Yardstick")
        PHRF = "phrf", _("PHRF, time-on-time")
        TIME_ON_DISTANCE = "tod", _("PHRF, time-on-distance")
        PERSONAL = "personal", _("Personal handicap, which follows her results")
        ARRIVAL = "arrival", _("Order of arrival")

    class Kind(models.TextChoices):
        STARTING = "starting", _("A class with its own start")
        OVERALL = "overall", _("Overall: every boat, each from her own start")
        EXTRA = "extra", _("An extra ranking for chosen boats, each from her own start")

    event = models.ForeignKey(Event, models.PROTECT, related_name="fleets", verbose_name=_("event"))
    name = models.CharField(_("name"), max_length=60)
    system = models.CharField(_("scored on"), max_length=12, choices=System, default=System.TCF)
    own_rule = models.ForeignKey(
        OwnRule, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("rule")
    )
    phrf_a = models.DecimalField(_("constant A"), max_digits=8, decimal_places=4, null=True, blank=True)
    phrf_b = models.DecimalField(_("constant B"), max_digits=8, decimal_places=4, null=True, blank=True)
    kind = models.CharField(_("kind of fleet"), max_length=10, choices=Kind, default=Kind.STARTING)
    scoring = models.JSONField(_("scoring"), default=dict, blank=True)  # empty: as the event
    carries_over_from = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="carried_into",
        verbose_name=_("personal handicaps carry over from"),
    )

    printed = ("name",)
    # Not stored: whether a change of system drops the ratings that were given for the old one. None asks.
    drops_ratings: bool | None = None

    class Meta:
        verbose_name = _("fleet")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["event", "name"], name="fleet_name_once")]

    def __str__(self) -> str:
        return self.name

    @property
    def has_start(self) -> bool:
        return self.kind == self.Kind.STARTING

    def includes(self, entry: "Entry") -> bool:
        """In any race, and so in the standings (A2.2)."""
        return self.pk in entry.starting_fleet_pks or self._ranks_from_any_start(entry)

    def scores(self, entry: "Entry", race_number: int) -> bool:
        return entry.fleet_in(race_number) == self.pk or self._ranks_from_any_start(entry)

    def _ranks_from_any_start(self, entry: "Entry") -> bool:
        return self.kind == self.Kind.OVERALL or self.pk in entry.extra_fleet_pks

    @property
    def options(self) -> Options:
        """It has every own code of its event, and may score one in its own way."""
        options = msgspec.convert(self.scoring or self.event.scoring, Options)
        if not self.scoring:
            return options
        shared = self.event.options.own_codes
        return replace(
            options, own_codes=tuple(find_own_code(own.code, options.own_codes) or own for own in shared)
        )

    @property
    def phrf(self) -> Phrf:
        if self.system != self.System.PHRF or self.phrf_a is None or self.phrf_b is None:
            return USUAL_PHRF
        return Phrf(trimmed(self.phrf_a), trimmed(self.phrf_b))

    @property
    def own_rating_key(self) -> str:
        return f"fleet_{self.pk}"

    @property
    def carried_key(self) -> str:
        return f"carried_{self.pk}"

    @property
    def rating_keys(self) -> tuple[str, ...]:
        """Where a boat's rating for this fleet is looked for: one given for it, then her own."""
        keys = {
            self.System.TCF.value: (self.certificate_key,),
            # What a personal handicap starts from.
            self.System.PERSONAL.value: (self.carried_key, self.certificate_key, self.System.DECLARED.value),
            self.System.TIME_ON_DISTANCE.value: (self.System.PHRF.value,),
        }
        own = self.own_rating_key, *keys.get(self.system, (self.system,))
        return () if self.system == self.System.ARRIVAL else own

    @property
    def certificate_key(self) -> str:
        return certificate_key(self.own_rule_id)

    @property
    def rule_used(self) -> OwnRule | None:
        """A fleet on declared ratings may still name the rule that it had before."""
        return self.own_rule if self.certificate_key in self.rating_keys else None

    def ignores_current_on(self, day: date) -> bool:
        """The correction is Vreedenburgh's, and an own rule says whether it takes it over."""
        return self.rule_used is not None and not self._formulas_on(day).current

    @cached_property
    def _formulas_on(self) -> Callable[[date], FormulaRule]:
        """It is asked for every finish."""
        return cache(lambda day: RuleVersion.in_force(day, self.own_rule_id).formulas)

    @property
    def has_bands(self) -> bool:
        """Whether its ratings can depend on the wind."""
        versions = self.rule_used.adopted_versions if self.rule_used else ()
        is_declared = self.system not in (self.System.TCF, self.System.PERSONAL, self.System.ARRIVAL)
        return is_declared or any(version.formulas.bands for version in versions)


class EarlierName(TypedDict):
    sail_number: str
    name: str
    races: list[int]  # ids


class EarlierFleet(TypedDict):
    fleet: int
    before_race: int


def fleet_in_race(latest_pk: int, earlier: list[EarlierFleet], race_number: int) -> int:
    return next((each["fleet"] for each in earlier if race_number < each["before_race"]), latest_pk)


class Entry(Marked):
    """`fleet` is the one that she starts with, after any change of fleet."""

    event = models.ForeignKey(Event, models.PROTECT, related_name="entries", verbose_name=_("event"))
    boat = models.ForeignKey(Boat, models.PROTECT, related_name="entries", verbose_name=_("boat"))
    fleet = models.ForeignKey(Fleet, models.PROTECT, related_name="entries", verbose_name=_("fleet"))
    also_in = models.ManyToManyField(Fleet, related_name="+", blank=True, verbose_name=_("also scored in"))
    earlier_fleets = models.JSONField(_("earlier fleets"), default=list, blank=True)  # the earliest first
    withdrawn_from = models.PositiveSmallIntegerField(
        _("withdrawn from race"), null=True, blank=True, validators=RACE_NUMBERS
    )
    sail_plan = models.CharField(_("sail plan"), max_length=40, blank=True)  # empty: her usual one
    earlier_names = models.JSONField(default=list, blank=True)  # the earliest first
    helm = models.CharField(_("helm"), max_length=80, blank=True)
    club = models.CharField(_("club"), max_length=60, blank=True)
    is_guest = models.BooleanField(_("guest, outside the standings"), default=False)
    takes_highest_tcf = models.BooleanField(
        _("without a valid certificate, give her the fleet's highest TCF"), default=False
    )
    # Ratings that hold for one fleet of this event only: decimal strings by Fleet.own_rating_key.
    ratings = models.JSONField(_("rating in this event"), default=dict, blank=True)

    audit_omits = ("earlier_names",)
    printed = ("helm", "club")

    class Meta:
        verbose_name = _("entry")
        ordering = ["boat__sail_order", "id"]
        constraints = [models.UniqueConstraint(fields=["event", "boat"], name="boat_enters_once")]

    def __str__(self) -> str:
        return f"{self.boat}, {self.event}"

    def fleet_in(self, race_number: int) -> int:
        """The id of the fleet that she starts with in that race."""
        return fleet_in_race(self.fleet_id, self.earlier_fleets, race_number)

    @property
    def starting_fleet_pks(self) -> set[int]:
        return {self.fleet_id, *(earlier["fleet"] for earlier in self.earlier_fleets)}

    def raced_as(self, race_pks: Collection[int]) -> tuple[str, str]:
        """The last sail number and name that she had in any of these races."""
        names: list[EarlierName] = self.earlier_names
        if race_pks and {pk for each in names for pk in each["races"]}.issuperset(race_pks):
            last = next(each for each in reversed(names) if not set(race_pks).isdisjoint(each["races"]))
            return last["sail_number"], last["name"]
        return self.boat.sail_number, self.boat.name

    def has_left(self, race_number: int) -> bool:
        return self.withdrawn_from is not None and race_number >= self.withdrawn_from

    @cached_property
    def extra_fleet_pks(self) -> set[int]:
        return {fleet.pk for fleet in self.also_in.all()}
