from collections import defaultdict
from typing import TYPE_CHECKING

import msgspec
from django.db import models
from django.db.models.functions import Cast
from django.utils.translation import gettext_lazy as _

from handicap.scoring.codes import PENALTIES, Code
from handicap.scoring.model import NO_RULING, NOTHING_CARRIED, Carried, Ruling
from races.models.events import Entry
from races.models.finish_facts import FinishFacts, StoredFinish
from races.models.races import Race
from races.models.results import KeptRating
from races.models.starts import OfAnAttempt

if TYPE_CHECKING:
    from races.models.recorded import Recorded


class CountingFinishes(models.Manager["Finish"]):
    """The default, so that no query can score a void attempt by oversight."""

    def get_queryset(self) -> "models.QuerySet[Finish]":
        return super().get_queryset().filter(void_in=None)


class Finish(FinishFacts, OfAnAttempt):
    """What is known of one boat in one attempt. Elapsed time follows from her start, unless it is stated."""

    race = models.ForeignKey(Race, models.PROTECT, related_name="finishes", verbose_name=_("race"))
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="finishes", verbose_name=_("entry"))
    # What happened.
    came = models.BooleanField(_("checked in"), default=False)
    checked_in_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(_("finish time"), null=True, blank=True)
    elapsed_s = models.PositiveIntegerField(_("stated elapsed time (s)"), null=True, blank=True)
    position = models.PositiveIntegerField(_("stated place"), null=True, blank=True)
    laps = models.PositiveSmallIntegerField(_("laps"), null=True, blank=True)
    # What was decided.
    code = models.CharField(_("code"), max_length=8, blank=True)
    points = models.DecimalField(_("points"), max_digits=6, decimal_places=2, null=True, blank=True)
    stored_ruling = models.JSONField(_("penalties and redress"), default=dict)
    stored_carried = models.JSONField(_("from an earlier attempt"), default=dict)

    note = models.CharField(_("note"), max_length=200, blank=True)
    ratings = models.JSONField(_("rating"), default=dict)  # by Fleet.rating_keys
    revision = models.PositiveIntegerField(default=0)

    audit_omits = ("revision", "checked_in_at")
    printed = ("note",)
    follows_from_others = ("revision",)

    objects = CountingFinishes()
    of_all_attempts = models.Manager()

    class Meta:
        verbose_name = _("finish")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["race", "entry"], condition=models.Q(void_in=None), name="boat_finishes_once"
            ),
            models.UniqueConstraint(
                fields=["void_in", "entry"],
                condition=models.Q(void_in__isnull=False),
                name="boat_in_attempt_once",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.entry.boat}, {self.race}"

    @classmethod
    def results(cls) -> "models.QuerySet[Finish]":
        """Those for which `has_result` holds."""
        return cls.objects.exclude(finished_at=None, elapsed_s=None, position=None, code__in=["", *PENALTIES])

    @classmethod
    def sailed(cls) -> "models.QuerySet[Finish]":
        """The results of boats that took part."""
        return cls.results().exclude(code=Code.DNC)

    @classmethod
    def by_race_and_entry(cls, **conditions: object) -> dict[int, dict[int, StoredFinish]]:
        as_text = {
            "ratings_json": "ratings",
            "ruling_json": "stored_ruling",
            "carried_json": "stored_carried",
        }
        found = cls.objects.filter(**conditions).annotate(
            **{name: Cast(column, models.TextField()) for name, column in as_text.items()}
        )
        races: dict[int, dict[int, StoredFinish]] = defaultdict(dict)
        for row in found.order_by("entry_id").values_list(*StoredFinish.__struct_fields__):
            races[row[0]][row[1]] = StoredFinish(*row)
        return races

    def take(self, result: "Recorded") -> None:
        for name, value in vars(result).items():
            setattr(self, name, value)
        self.revision += 1

    @property
    def kept_ratings(self) -> dict[str, KeptRating]:
        return msgspec.convert(self.ratings, dict[str, KeptRating])

    @property
    def ruling(self) -> Ruling:
        return msgspec.convert(self.stored_ruling, Ruling) if self.stored_ruling else NO_RULING

    @ruling.setter
    def ruling(self, ruling: Ruling) -> None:
        self.stored_ruling = _without_defaults(ruling)

    @property
    def carried(self) -> Carried:
        return msgspec.convert(self.stored_carried, Carried) if self.stored_carried else NOTHING_CARRIED

    @carried.setter
    def carried(self, carried: Carried) -> None:
        self.stored_carried = _without_defaults(carried)


def _without_defaults(record: Ruling | Carried) -> dict[str, object]:
    """As it reads back from JSON, so that the audit trail notes real changes only."""
    given, usual = (msgspec.json.decode(msgspec.json.encode(each)) for each in (record, type(record)()))
    return {name: value for name, value in given.items() if value != usual[name]}
