"""Carrying out a study."""

from decimal import Decimal
from functools import cache

import msgspec

from handicap.club.jobs.progress import Progress
from handicap.club.models import User
from handicap.rule.before_1963 import old_tcf
from handicap.rule.version import Rule
from measurement.models import Certificate
from measurement.speed.tasks import check_speeds
from races.models import Study
from races.studies.report import make_report, predicted_tcfs, rerating
from races.studies.what_if import OtherTcf, rescore_season


def carry_out_study(actor: User, progress: Progress, pk: int) -> None:
    study = Study.objects.get(pk=pk)
    if study.under in ("", Study.SPEED_MODEL):
        check_speeds(actor, progress)
    found = (
        rescore_season(study.season, _other_tcf(study), progress)
        if study.under
        else make_report(study.season, progress)
    )
    Study.objects.filter(pk=pk).update(result=msgspec.json.encode(found).decode())


def _other_tcf(study: Study) -> OtherTcf:
    if study.under == Study.SPEED_MODEL:
        predicted = predicted_tcfs()
        return lambda boat_pk, _number: predicted.get(boat_pk)
    if study.under == Study.DRAFT:
        rerated = rerating(msgspec.convert(study.draft_parameters, Rule))
        return lambda _boat_pk, number: rating.tcf if (rating := rerated(number)) else None

    @cache
    def before_1963(_boat_pk: int, number: str) -> Decimal:
        rating = Certificate.objects.get(number=number).rating
        return old_tcf(rating.boat.length_m, rating.sail_area_m2)

    return before_1963
