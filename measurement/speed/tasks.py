"""Checking the fleet against the speed model."""

from collections.abc import Sequence

import msgspec
from django.db.models import Q

from handicap.club.jobs.progress import Progress
from handicap.club.models import User
from handicap.toolkit.writing import writing
from handicap.vpp import MODEL_VERSION
from handicap.vpp.comparison import Scale, scale_of
from handicap.vpp.conditions import Course
from handicap.vpp.prediction import BATCH, predict
from handicap.vpp.speeds import Prediction
from measurement.models import Boat, FleetOverview, SpeedCheck
from measurement.speed.candidates import Candidate, candidates
from measurement.speed.overview import overview_of, present_basis

RENEWED = ("measurement", "model_version", "checked_at", "inputs", "courses", "details")


def check_speeds(actor: User, progress: Progress, also: int | None = None) -> None:
    """Brings the whole fleet up to date, because a boat is judged on its scale.

    `also` is a boat to check even if she no longer races here. Nothing is stored until all is worked out.
    """
    basis = present_basis()
    everyone = candidates(Boat.objects.filter(Q(is_active=True) | Q(pk=also)))
    fleet = [each for each in everyone if each.subject]
    due = [each for each in fleet if not each.is_current]
    made: list[SpeedCheck] = []
    for first in range(0, len(due), BATCH):
        progress(first, len(due))
        batch = due[first : first + BATCH]
        made += map(_check_of, batch, predict([each.subject.boat for each in batch if each.subject]))
    checks = [*made, *(each.check for each in fleet if each.check and each.is_current)]
    active = [check for check in checks if check.boat.is_active]
    scale = scale_of(
        [
            (c.subject.formula_tcf, {course: on.speed_kn for course, on in c.on_courses.items()})
            for c in active
        ]
    )
    left_out = [each.boat.pk for each in everyone if each.obstacle and each.boat.is_active]
    _store(made, scale, [overview_of(course, active, scale, left_out, basis) for course in Course])
    progress(len(due), len(due))


def _check_of(candidate: Candidate, prediction: Prediction) -> SpeedCheck:
    details = msgspec.to_builtins(prediction)
    return SpeedCheck(
        boat=candidate.boat,
        measurement=candidate.measurement,
        model_version=MODEL_VERSION,
        inputs=msgspec.to_builtins(candidate.subject),
        courses=details.pop("courses"),
        details=msgspec.json.encode(details).decode(),
        fleet_scale={},
    )


def _store(made: Sequence[SpeedCheck], scale: Scale, overviews: Sequence[FleetOverview]) -> None:
    with writing():
        SpeedCheck.objects.bulk_create(
            made, 200, update_conflicts=True, update_fields=RENEWED, unique_fields=["boat"]
        )
        SpeedCheck.objects.filter(model_version=MODEL_VERSION).update(fleet_scale=msgspec.to_builtins(scale))
        for overview in overviews:
            overview.save()
