"""Which boats the model can check today, and whether their stored checks still hold."""

from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.text import capfirst

from handicap.club.models import Club
from handicap.messages import InputError
from handicap.rule.tcf import rate
from handicap.rule.version import KEEL_YACHT, OTHER_TYPE, Rule
from handicap.toolkit.wording import translated
from handicap.vpp import MODEL_VERSION
from handicap.vpp.particulars import Subject, keel_yacht_subject, rated_subject
from measurement.models import Boat, HullData, Measurement, RuleVersion, SpeedCheck


@dataclass(frozen=True)
class Candidate:
    boat: Boat
    measurement: Measurement | None
    subject: Subject | None
    obstacle: InputError | None  # why there is no subject
    check: SpeedCheck | None

    @property
    def why_not(self) -> str:
        if self.obstacle is None:
            return ""
        label = next((f.verbose_name for f in HullData._meta.fields if f.name == self.obstacle.field), "")
        cause = translated(self.obstacle.message)
        return f"{capfirst(label)}: {cause}" if label else cause

    @cached_property
    def is_current(self) -> bool:
        check, measurement_pk = self.check, self.measurement and self.measurement.pk
        if check is None:
            return False
        return (check.model_version, check.measurement_id, check.subject) == (
            MODEL_VERSION,
            measurement_pk,
            self.subject,
        )

    @property
    def is_due(self) -> bool:
        return self.subject is not None and not self.is_current


def subject_of(
    boat: Boat,
    measurement: Measurement | None,
    hull: HullData | None,
    rule: Rule,
    depth_m: float | None = None,
) -> Subject:
    sizes = (hull.sizes() if hull else {}) | {"depth_m": depth_m}
    if boat.type == OTHER_TYPE:
        raise InputError("The speed model does not know her type.")
    if boat.type == KEEL_YACHT:
        return keel_yacht_subject(sizes | {"build_year": boat.build_year}, rule)
    if measurement is None:
        raise InputError("She has not been measured.")
    return rated_subject(rate(measurement.as_measured(), rule), rule, sizes)


def water_depth() -> float | None:
    depth = Club.current().water_depth_m
    return float(depth) if depth else None


def candidates(boats: QuerySet[Boat]) -> list[Candidate]:
    """Each by her last measurement, under today's rule and in the club's water."""
    rule, depth, found = RuleVersion.in_force(timezone.localdate()).rule, water_depth(), []
    loaded = boats.select_related("hull", "speed_check").defer("speed_check__details")
    for boat in loaded.prefetch_related("measurements").iterator(2000):
        measurement, subject, obstacle = boat.measurement_of_1963(), None, None
        try:
            subject = subject_of(boat, measurement, getattr(boat, "hull", None), rule, depth)
        except InputError as error:
            obstacle = error
        found.append(Candidate(boat, measurement, subject, obstacle, getattr(boat, "speed_check", None)))
    return found
