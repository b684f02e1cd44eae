"""The fleet's check in brief, and whether it still holds."""

from collections.abc import Sequence
from typing import Any

from django.utils import timezone

from handicap.club.models import AuditEntry
from handicap.club.saving import audit
from handicap.vpp import MODEL_VERSION
from handicap.vpp.comparison import Scale, compare
from handicap.vpp.conditions import MEDIUM, Course
from measurement.models import Boat, FleetOverview, HullData, Measurement, RuleVersion, SpeedCheck

MOST_PLOTTED = 500


def present_basis() -> dict[str, Any]:
    """Taken before the boats are loaded, so that a change during the check is noticed."""
    version = RuleVersion.in_force(timezone.localdate())
    return {"last_change": audit.last_change(), "rule_version": version, "model_version": MODEL_VERSION}


def overview_of(
    course: Course, checks: Sequence[SpeedCheck], scale: Scale, left_out: list[int], basis: dict[str, Any]
) -> FleetOverview:
    found = []
    for check in checks:
        compared = compare(check.subject, check.on_courses[course], scale.factors[course])
        found.append((check, compared[MEDIUM], any(band.stands_out for band in compared)))
    found.sort(key=lambda each: (-abs(each[1].difference_s or 0), each[0].boat.sail_order))
    points = [
        (check.boat.sail_number, float(formula), float(medium.vpp_tcf), stands_out)
        for check, medium, stands_out in found
        if (formula := check.subject.formula_tcf) and medium.vpp_tcf
    ]
    return FleetOverview(
        course=course,
        ranked=[check.boat.pk for check, _medium, _stands_out in found],
        outliers=[check.boat.pk for check, _medium, stands_out in found if stands_out],
        left_out=left_out,
        plotted=points[:: (len(points) - 1) // MOST_PLOTTED + 1] if points else [],  # a fair sample
        **basis,
    )


def is_outdated(overview: FleetOverview) -> bool:
    kinds = [model._meta.label_lower for model in (Boat, Measurement, HullData)]
    return (
        overview.model_version != MODEL_VERSION
        or overview.rule_version_id != RuleVersion.in_force(timezone.localdate()).pk
        or AuditEntry.objects.filter(model__in=kinds, pk__gt=overview.last_change).exists()
    )
