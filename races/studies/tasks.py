"""Carrying out a study."""

import msgspec

from handicap.club.jobs.progress import Progress
from handicap.club.models import User
from handicap.rule.formulas.file import shipped_rule
from measurement.speed.tasks import check_speeds
from races.models import Study
from races.studies.report import make_report, predicted_tcfs, rerating
from races.studies.what_if import OtherTcf, rescore_season


def carry_out_study(actor: User, progress: Progress, pk: int) -> None:
    study = Study.objects.get(pk=pk)
    if study.under in ("", Study.SPEED_MODEL) and not study.own_rule_id:
        check_speeds(actor, progress)
    found = (
        rescore_season(study.season, _other_tcf(study), progress, study.own_rule_id)
        if study.under
        else make_report(study.season, progress, study.own_rule_id)
    )
    Study.objects.filter(pk=pk).update(result=msgspec.json.encode(found).decode())


def _other_tcf(study: Study) -> OtherTcf:
    if study.under == Study.SPEED_MODEL:
        predicted = predicted_tcfs()
        return lambda boat_pk, _number, _band: predicted.get(boat_pk)
    rerated = rerating(
        study.draft if study.under == Study.DRAFT else shipped_rule("before-1963"), study.own_rule_id
    )
    return lambda _boat_pk, number, band: rating.in_band(band) if (rating := rerated(number)) else None
